using System.Management.Automation;

namespace ConvStat.PowerShell.Binding;

/// <summary>Lets an argument with a unit, such as 5% or 5ms, reach the cmdlet as NaN, so that its error can say what to give.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PlainShare : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        PSValues.Unwrap(inputData) is string text && !LanguagePrimitives.TryConvertTo(text, out double _)
            ? double.NaN
            : inputData;
}
