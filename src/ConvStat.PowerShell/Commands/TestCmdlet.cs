using System.Management.Automation;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

/// <summary>What the three tests share: their methods, their groups and how they report.</summary>
public abstract class TestCmdlet : DataCmdlet
{
    private TestOptions[] methods = [];

    private protected TestCmdlet() { }

    [Parameter, ValidateNotNullOrEmpty, ValidateSet("Regularized", "Wald", "Pearson")]
    public string[]? Method { get; set; }

    [Parameter, ValidateRange(1, Limits.Points)]
    public int Rank { get; set; }

    [Parameter]
    public double Alpha { get; set; } = 0.05;

    [Parameter]
    public decimal BinWidth { get; set; }

    [Parameter]
    public long Seed { get; set; }

    [Parameter, ValidateSet("Holm", "BenjaminiHochberg", "None")]
    public string Adjust { get; set; } = "Holm";

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected virtual bool ImpliesWald => false;

    private protected IReadOnlyList<TestOptions> Methods => methods;

    /// <summary>For each group, its label and the test that each method runs.</summary>
    private protected abstract IEnumerable<GroupTest> Tests();

    private protected override void Begin()
    {
        var options = new TestOptions(MethodCatalog.Regularized)
        {
            Rank = IsGiven(nameof(Rank)) ? Rank : null,
            Alpha = Arguments.Share(Alpha, nameof(Alpha), "0.05"),
            BinWidth = Arguments.Positive(IsGiven(nameof(BinWidth)) ? BinWidth : null, nameof(BinWidth)),
            Seed = Seed,
        };
        methods = Array.ConvertAll(Arguments.Methods(Method, options.Rank is not null, ImpliesWald), method =>
            options with
            {
                Method = method,
            }
        );
        base.Begin();
    }

    private protected sealed override void End()
    {
        var found = new List<ConvolutionTestResult>();
        bool complete = false;
        void TestAll() =>
            complete = ForEachGroup(
                [.. Tests()],
                test => test.Group,
                (test, control) =>
                {
                    var run = test.Prepare();
                    found.AddRange(
                        Array.ConvertAll(methods, method => run(method with { Group = test.Group, Control = control }))
                    );
                }
            );

        // -Quiet promises a boolean, so there even a fault that ends the whole test does not end the command.
        if (Quiet)
            TryItem(null, null, TestAll);
        else
            TestAll();

        var results = Adjustment.Adjust(found, Arguments.Choices<AdjustmentMethod>([Adjust])[0]);
        Warn(results.SelectMany(result => result.Warnings));
        if (Quiet)
            WriteObject(complete && results.Length > 0 && !results.Any(result => result.Rejected));
        else
            foreach (var result in results)
                WriteObject(WithView(result));
    }

    /// <summary>Grouped results get a table of their own, with the group and the adjusted p-value.</summary>
    private static PSObject WithView(ConvolutionTestResult result)
    {
        var wrapped = PSObject.AsPSObject(result);
        if (result.Group is not null)
            wrapped.TypeNames.Insert(0, "ConvStat.ConvolutionTestResult#Grouped");
        return wrapped;
    }

    /// <param name="Prepare">Gathers the group's data once, and gives the test that each method runs on them.</param>
    private protected sealed record GroupTest(string? Group, Func<Func<TestOptions, ConvolutionTestResult>> Prepare);
}
