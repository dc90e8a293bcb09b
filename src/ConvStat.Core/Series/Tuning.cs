namespace ConvStat.Series;

/// <summary>The tuned numbers of the scan. A level is a logarithm, so a difference of 0.1 is about 10%.</summary>
internal static class Tuning
{
    /// <summary>An hour with this many rows weighs half as much as a busy one. Busy hours weigh alike.</summary>
    public const double HalfWeightSize = 3;

    /// <summary>The scale is logarithmic down to this share of the baseline's usual size, and linear below it.</summary>
    public const double LogarithmicDownTo = 0.02;

    /// <summary>A baseline shorter than this has too few days, and is cut into sevenths instead.</summary>
    public const long LeastSpanForDays = 7 * UnixTime.Day / 2;

    /// <summary>The levels of a healthy service's days differ by about this much, even where one week does not show it.</summary>
    public const double LeastLevelNoise = 0.05,
        LeastTailNoise = 0.02;

    /// <summary>Turns the median step from one day to the next into a standard deviation.</summary>
    public const double StepToNoise = 1.05;

    /// <summary>The same for the step that a third of them stay below. It is generous, so that it seldom counts.</summary>
    public const double SmallStepToNoise = 2.4;

    /// <summary>That guess at the noise weighs as much as this many days.</summary>
    public const double PriorDays = 10;

    /// <summary>A day from the change on adds at most this many standard deviations to the noise, so no fault hides itself.</summary>
    public const double MostResidual = 2.5;

    /// <summary>An earlier day is bad where it lies this factor above the usual ones, beyond chance.</summary>
    public const double BadDayFactor = 1.3;

    /// <summary>A bad day excuses a later one that is at most this factor worse.</summary>
    public const double ExcusedFactor = 1.4;

    /// <summary>The shares of alpha for the stretch that is the whole period, and for all that are over. Those that last get the rest.</summary>
    public const double ShareIfWhole = 0.3,
        ShareIfOver = 0.2;

    /// <summary>Only this many stretches are tested in full, those that stand out most.</summary>
    public const int MostTested = 40;

    /// <summary>A day is partial where its rows span less than this share of what a usual day's do.</summary>
    public const double WholeDayShare = 0.75;

    /// <summary>
    /// A host that is very slow serves very few requests. So a day with under this share of its usual rows counts as if it had
    /// <see cref="RowsIfStarved"/> of them, or its few rows could prove nothing however slow they were.
    /// </summary>
    public const double StarvedShare = 0.1;

    public const double RowsIfStarved = 8;

    /// <summary>In a day with fewer rows than this, a single spike can pass for a change.</summary>
    public const double FewRowsInDay = 16;

    /// <summary>Neighbouring hours are alike, so about this many of them count as one.</summary>
    public const double HoursAlike = 4;

    /// <summary>An incident's values are this many times the highest that any remembered hour had twice.</summary>
    public const double IncidentFactor = 3;

    /// <summary>Or its two hours lie this factor above the worst two that are remembered.</summary>
    public const double WorseHoursFactor = 8;

    /// <summary>The worst remembered hours are taken to have had this share of values beyond half that factor.</summary>
    public const double BadInWorstHours = 0.1;

    /// <summary>Two hours that lie this factor above their usual level are worth a mention.</summary>
    public const double MentionedFactor = 2.5;

    /// <summary>A value is far out at this many times the baseline's usual 99th percentile.</summary>
    public const double FarFactor = 4;

    /// <summary>In the tail a value counts for at most this many times its hour's typical one, so that timeouts do not drown it.</summary>
    public const double TailCapFactor = 25;

    /// <summary>Rare values matter only where they add this share to the mean.</summary>
    public const double LeastAdded = 0.2;

    /// <summary>A share of failures may double, and rise by this much more, before that counts.</summary>
    public const double LeastFailures = 0.001;

    /// <summary>Hours lie outside a change only where they are this many standard errors below it.</summary>
    public const double ClearlyOutside = 3;

    /// <summary>Chance alone seldom moves a typical value by this many of its standard errors for independent rows.</summary>
    public const double ApartByRows = 3.5;

    /// <summary>The check remembers this many days since the baseline, which is about three months.</summary>
    public const int MostRemembered = 91;
}
