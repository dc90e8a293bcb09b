using System.Globalization;
using System.Management.Automation;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>
/// PowerShell takes the unit in <c>30s</c> and <c>100us</c> for the suffix of a 16-bit integer, and drops it. As an
/// attribute, this lets a decimal parameter take such a duration, or any other.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class DurationLiterals : ArgumentTransformationAttribute
{
    /// <summary>The items of an argument, with each such number as the text that the command has for it.</summary>
    public static object?[] Restore(IEnumerable<object?>? items, InvocationInfo invocation)
    {
        // Only PowerShell 7.4 and later have the whole of a statement that runs over several lines.
        string command = PSValues.Field(invocation, "Statement") as string ?? invocation.Line ?? "";
        return [.. (items ?? []).Select(item => Restore(item, command))];
    }

    /// <summary>Whether the argument that this thread has just bound was a duration. The parameter's setter asks.</summary>
    [field: ThreadStatic]
    public static bool TookDuration { get; private set; }

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        var reading = FieldReader.ReadAsNamed(Restore(inputData, ""));
        TookDuration = reading.IsDuration;
        return reading.IsDuration ? reading.Value : inputData;
    }

    private static object? Restore(object? item, string command)
    {
        object? value = PSValues.Unwrap(item);
        if (value is not (short or ushort))
            return value;

        // A lone argument still prints as it was typed. One in a list does not.
        return Regex
            .Matches($"{item} {command}", @"(?<![\w.'""])(-?[0-9]*\.?[0-9]+)(u?)s\b", RegexOptions.IgnoreCase)
            .Cast<Match>()
            .FirstOrDefault(literal =>
                literal.Groups[2].Length > 0 == value is ushort
                && Math.Abs(
                    double.Parse(literal.Groups[1].Value, CultureInfo.InvariantCulture)
                        - Convert.ToDouble(value, CultureInfo.InvariantCulture)
                ) <= 0.5
            )
            ?.Value
            ?? value;
    }
}
