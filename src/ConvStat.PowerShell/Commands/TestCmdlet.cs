using System.Management.Automation;
using ConvStat.Data.Datasets;
using ConvStat.Methods;
using ConvStat.Results;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

/// <summary>What the three tests share: their methods, and how they report.</summary>
public abstract class TestCmdlet : DataCmdlet
{
    private readonly List<ConvolutionTestResult> found = [];

    private protected TestCmdlet() { }

    [Parameter, ValidateNotNullOrEmpty, ValidateSet("Regularized", "Wald", "Pearson", "Mean"), Alias("M")]
    public string[]? Method { get; set; }

    [Parameter, ValidateRange(1, Limits.Points)]
    public int Rank { get; set; }

    [Parameter]
    public double Alpha { get; set; } = 0.05;

    [Parameter, Alias("B")]
    public decimal BinWidth { get; set; }

    [Parameter]
    public long Seed { get; set; }

    [Parameter, ValidateSet("Holm", "BenjaminiHochberg", "None")]
    public string Adjust { get; set; } = "Holm";

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    /// <summary>Whether -Quiet gives $true only where every result is Equivalent.</summary>
    private protected virtual bool NeedsEquivalence => false;

    /// <summary>The options of each method that was chosen.</summary>
    private protected TestOptions[] Methods { get; private set; } = [];

    /// <param name="own">The options that only this test has. Its method is the one to use if none was given.</param>
    private protected void ReadMethods(TestOptions own)
    {
        var options = own with
        {
            Rank = IsGiven(nameof(Rank)) ? Rank : null,
            Alpha = ReadAlpha(Alpha),
            BinWidth = Arguments.Positive(IsGiven(nameof(BinWidth)) ? BinWidth : null, nameof(BinWidth)),
            Seed = Seed,
        };
        Methods = Array.ConvertAll(Arguments.Methods(Method, options.Rank is not null, own.Method), method =>
            options with
            {
                Method = method,
            }
        );
    }

    /// <summary>Tests each group by each method.</summary>
    /// <param name="bind">Gives a group's test.</param>
    private protected void TestGroups(
        IReadOnlyList<GroupSides> groups,
        Func<GroupSides, Func<TestOptions, ConvolutionTestResult>> bind
    ) =>
        ForEachGroup(
            groups,
            (group, control) =>
            {
                var test = bind(group);
                return Methods
                    .Select(
                        (method, i) =>
                            test(
                                method with
                                {
                                    Group = group.Group,
                                    Control = control.Part((double)i / Methods.Length, 1.0 / Methods.Length),
                                }
                            )
                    )
                    .ToList();
            },
            found.AddRange
        );

    /// <summary>Runs the tests, and writes their results or the one boolean.</summary>
    private protected void WriteResults(Action testAll)
    {
        // -Quiet promises a boolean, so there even a fault that ends the whole test does not end the command.
        bool failed = false;
        if (Quiet)
            failed = TryItem(null, null, testAll) is not null;
        else
            testAll();

        var untested = new ValueList<UntestedItem>(Input.Untested);
        var results = Adjustment
            .Adjust(found, Arguments.Choices<AdjustmentMethod>([Adjust])[0])
            .Select(result => result.Data with { NotTested = untested })
            .ToList();
        Warn(results.SelectMany(result => result.Warnings));
        if (Quiet)
            WriteObject(
                !failed
                    && untested.Count == 0
                    && results.Count > 0
                    && !results.Exists(result =>
                        NeedsEquivalence
                            ? result.Conclusion != Conclusion.Equivalent
                            : result.Conclusion is Conclusion.Different or Conclusion.TooFewData
                    )
            );
        foreach (var result in Quiet ? [] : results)
            WriteObject(WithView(new(result), isOneOfSeveral: results.Count > Methods.Length));
    }

    /// <summary>Results that were adjusted for each other get a table of their own, with the group and the adjusted p-value.</summary>
    private static PSObject WithView(ConvolutionTestResult result, bool isOneOfSeveral)
    {
        var wrapped = PSObject.AsPSObject(result);
        if (result.Group is not null || isOneOfSeveral)
            wrapped.TypeNames.Insert(0, "ConvStat.ConvolutionTestResult#Grouped");
        return wrapped;
    }
}
