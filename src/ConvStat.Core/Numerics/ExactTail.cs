using MathNet.Numerics;

namespace ConvStat.Numerics;

/// <summary>How unusual a small count is, by its exact distribution.</summary>
internal static class ExactTail
{
    /// <summary>
    /// The squared normal score of the chance that a count lies as far from its mean as this one does. It is binomial,
    /// or with a second sample hypergeometric, given both samples' counts together.
    /// </summary>
    /// <param name="size">The size of the sample that has the count.</param>
    /// <param name="otherSize">The other sample's, or 0 where the share is known.</param>
    /// <param name="share">The chance of the event, or its share of both samples.</param>
    /// <returns>Infinity for a chance too small to hold.</returns>
    public static double SquaredScore(double count, double size, double otherSize, double share)
    {
        double mean = size * share,
            distance = Math.Abs(count - mean) - 1e-7,
            events = Math.Round((size + otherSize) * share);
        double least = otherSize == 0 ? 0 : Math.Max(0, events - otherSize),
            most = otherSize == 0 ? size : Math.Min(size, events);

        // The weights run outward from 1 at the mean, so none overflows.
        double start = Math.Max(least, Math.Min(most, Math.Floor(mean))),
            all = 1,
            far = Math.Abs(start - mean) >= distance ? 1 : 0;
        for (double k = start, weight = 1; k > least && weight > 1e-300; k--)
            Add(k - 1, weight /= Ratio(k - 1));
        for (
            double k = start, weight = 1;
            k < most && weight > 1e-300 && (k < mean + distance || weight > 1e-12 * far);
            k++
        )
            Add(k + 1, weight *= Ratio(k));
        return far < 1e-290
            ? double.PositiveInfinity
            : 2 * Math.Pow(SpecialFunctions.ErfcInv(Math.Min(1, far / all)), 2);

        void Add(double k, double weight) =>
            (all, far) = (all + weight, far + (Math.Abs(k - mean) >= distance ? weight : 0));

        // The chance of k + 1 over that of k.
        double Ratio(double k) =>
            (size - k) / (k + 1) * (otherSize == 0 ? share / (1 - share) : (events - k) / (otherSize - events + k + 1));
    }
}
