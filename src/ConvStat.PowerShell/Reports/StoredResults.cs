using System.Globalization;
using System.Management.Automation;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.PowerShell.Input;
using ConvStat.Rank;
using ConvStat.Results;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Reports;

/// <summary>Takes results as they are, or rebuilds them after remoting, CLIXML or JSON.</summary>
internal static class StoredResults
{
    public static IEnumerable<object> Read(object? input) =>
        Cells.Unwrap(input) switch
        {
            null => [],
            var live and (ConvolutionTestResult or CovarianceRankResult or PowerResult or SampleSizeResult) => [live],
            var other => Cells.Items(other)?.SelectMany(Read) ?? [Rebuild(new(other))],
        };

    private static object Rebuild(Stored stored)
    {
        try
        {
            if (stored.Has("Hypothesis"))
                return Test(stored);
            if (stored.Has("GcdDegree"))
                return Rank(stored);
            if (stored.Has("RejectionRate"))
                return Power(stored);
        }
        catch (Exception fault) when (fault is PSInvalidCastException or InvalidCastException)
        {
            throw new ConvStatException(
                ErrorId.UnsupportedResult,
                "A result has lost some of its properties. Pipe it in whole; store it with Export-Clixml, or ConvertTo-Json -Depth 4.",
                fault
            );
        }
        throw new ConvStatException(
            ErrorId.UnsupportedResult,
            $"A report cannot show a {PSObject.AsPSObject(stored.Source).TypeNames[0]}. Pipe in the results of a test, Get-CovarianceRank, "
                + "Invoke-PowerSimulation or Find-SampleSize, without -Quiet or a Format command."
        );
    }

    private static ConvolutionTestResult Test(Stored s) =>
        new(
            new TestResultData(
                s.Get<TestKind>("Test"),
                MethodCatalog.Named(s.Get<string>("Method")),
                s.Text("Hypothesis")!,
                s.Text("Group"),
                s.Get<double>("Alpha"),
                new(s.Get<double>("Statistic"), s.Get<double>("DegreesOfFreedom"), s.Get<double>("PValue"))
            )
            {
                MeanDifference = s.Get<double>("MeanDifference"),
                Variables = s.List("Variables", Cells.Label),
                SampleSizes = s.List("SampleSizes", To<long>),
                Discarded = s.Get<long>("Discarded"),
                Missing = s.Get<long>("Missing"),
                Cells = s.List("Cells", cell => Cell(new(cell))),
                Warnings = s.List("Warnings", Cells.Label),
            },
            s.Get<double>("AdjustedPValue")
        );

    private static ComparisonCell Cell(Stored s) =>
        new(
            (Value(s, "From"), Value(s, "To")),
            s.Get<bool>("OpenEnded"),
            (s.Get<double>("Left"), s.Get<double>("Right")),
            (s.Get<double>("LeftStandardError"), s.Get<double>("RightStandardError"), s.Get<double>("StandardError"))
        );

    private static decimal Value(Stored s, string name) => Numerics.Decimals.Trim(s.Get<decimal>(name));

    private static CovarianceRankResult Rank(Stored s) =>
        new(
            new RankResultData(
                s.Get<string>("Model"),
                s.Text("Group"),
                s.Get<int>("Rank"),
                s.Get<int>("MaxRank"),
                s.Get<int>("GcdDegree"),
                s.Get<int>("ZeroCells")
            )
            {
                LowerBound = s.Optional<int>("LowerBound"),
                NumericRank = s.Get<int>("NumericRank"),
                SuggestedRank = s.Get<int>("SuggestedRank"),
                Eigenvalues = s.List("Eigenvalues", To<double>),
                Covariance = new([]),
                Roots = s.List("Roots", root => Root(new(root))),
                MinimumRootDistance = s.Optional<double>("MinimumRootDistance"),
            }
        );

    private static PolynomialRoot Root(Stored s) =>
        new(s.Get<string>("Variable"), new(s.Get<double>("Real"), s.Get<double>("Imaginary")));

    private static PowerResult Power(Stored s) =>
        new(
            new ScenarioSummary(
                s.Get<string>("Name"),
                s.Has("P") ? new(s.Get<double>("P"), s.Get<double>("Q"), s.Get<double>("Rho")) : null,
                s.List("LeftSize", To<long>),
                s.List("RightSize", To<long>),
                s.Get<bool>("NullIsTrue"),
                s.Get<double>("Alpha"),
                s.Optional<long>("Seed")
            ),
            new(s.Get<TestKind>("Test"), MethodCatalog.Named(s.Get<string>("Method")), s.Optional<int>("Rank")),
            new(s.Get<double>("RejectionRate"), s.Get<long>("Replicates"))
        );

    private static T To<T>(object? value) =>
        (T)
            LanguagePrimitives.ConvertTo(
                value ?? throw new InvalidCastException(),
                typeof(T),
                CultureInfo.InvariantCulture
            );

    private readonly record struct Stored(object? Source)
    {
        public bool Has(string name) => Cells.Field(Source, name) is not null;

        public T Get<T>(string name) => To<T>(Cells.Field(Source, name));

        public T? Optional<T>(string name)
            where T : struct => Has(name) ? Get<T>(name) : null;

        public string? Text(string name) => Has(name) ? Cells.Label(Cells.Field(Source, name)) : null;

        public ValueList<T> List<T>(string name, Func<object?, T> read) =>
            new((Cells.Items(Cells.Field(Source, name)) ?? throw new InvalidCastException()).Select(read));
    }
}
