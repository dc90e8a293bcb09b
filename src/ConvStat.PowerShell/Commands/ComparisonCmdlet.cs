using System.Management.Automation;
using ConvStat.Methods;

namespace ConvStat.PowerShell.Commands;

/// <summary>What Fit and Equality share: the ways to say which differences matter.</summary>
public abstract class ComparisonCmdlet : TestCmdlet
{
    private protected ComparisonCmdlet() { }

    [Parameter]
    public double Tolerance { get; set; }

    [Parameter]
    public SwitchParameter Unordered { get; set; }

    private protected void ReadMethods()
    {
        ReadMethods(
            new(MethodCatalog.Regularized)
            {
                Tolerance = IsGiven(nameof(Tolerance))
                    ? Arguments.Share(Tolerance, nameof(Tolerance), "0.02 for 2 percentage points")
                    : null,
                Unordered = Unordered,
            }
        );
        if (IsGiven(nameof(Tolerance)) && Array.Find(Methods, each => !each.Method.HasTolerance) is { } other)
            throw ErrorRecords.InvalidParameter(
                $"-Tolerance belongs to the default method, Regularized, and not to {other.Method}. Leave out -Method and -Rank, or -Tolerance."
            );
    }
}
