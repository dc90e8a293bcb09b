using ConvStat.Methods.Allowances;

namespace ConvStat.Reports;

/// <summary>Where the subject of a test may lie, drawn as a band beside its reference.</summary>
internal sealed record AllowanceBand(Allowance Within, Direction? Direction, bool ReferenceIsRight)
{
    public static AllowanceBand? Of(ConvolutionTestResult result) =>
        result.Data.Within is { } within ? new(within, result.Data.Direction, result.Data.Sign > 0) : null;

    public (double Low, double High) Around(double value) =>
        (value - (Direction > 0 ? 0 : Within.Room(value)), value + (Direction < 0 ? 0 : Within.Room(value)));

    /// <summary>Draws it on curves whose horizontal axis is the sum.</summary>
    /// <param name="positive">Keep it above 0, for an axis that may be logarithmic.</param>
    public void Across(Chart chart, List<(double X, double Left, double Right)> points, bool positive = false)
    {
        var curve = points.ConvertAll(point =>
            (Edges: Around(point.X), Y: ReferenceIsRight ? point.Right : point.Left)
        );
        chart.Band(
            curve.Select(point => (positive ? Math.Max(point.Edges.Low, points[0].X / 2) : point.Edges.Low, point.Y)),
            curve.Select(point => (point.Edges.High, point.Y))
        );
    }
}
