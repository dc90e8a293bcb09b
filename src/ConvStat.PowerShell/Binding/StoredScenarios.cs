using System.Management.Automation;
using ConvStat.Samples;
using ConvStat.Simulation;

namespace ConvStat.PowerShell.Binding;

/// <summary>Lets a parameter take scenarios that came through <c>$using:</c>, remoting, CLIXML or JSON.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class StoredScenarios : ArgumentTransformationAttribute
{
    public static PaperModel? Model(StoredObject s) =>
        s.Has("P") ? new(s.Get<double>("P"), s.Get<double>("Q"), s.Get<double>("Rho")) : null;

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        try
        {
            return PSValues
                .ItemsOrSelf(PSValues.Unwrap(inputData))
                .Select(item =>
                    item is not PowerScenario && new StoredObject(item).Has("LeftSize") ? Rebuild(new(item)) : item
                )
                .ToArray();
        }
        catch (Exception fault) when (fault is InvalidCastException or FormatException or ConvStatException)
        {
            throw new ArgumentTransformationMetadataException(
                "This is not a whole scenario. Make it with New-PowerScenario, and store it with Export-Clixml or ConvertTo-Json.",
                fault
            );
        }
    }

    private static PowerScenario Rebuild(StoredObject s)
    {
        var all = DistributionText.Read(s.Get<string>("Definition"));
        ValueList<long> leftSize = s.List("LeftSize", StoredObject.To<long>);
        if (all.Count <= leftSize.Count)
            throw new FormatException();
        return new(
            s.Text("Name"),
            [.. all.Take(leftSize.Count)],
            [.. all.Skip(leftSize.Count)],
            leftSize,
            s.List("RightSize", StoredObject.To<long>),
            Model(s)
        );
    }
}
