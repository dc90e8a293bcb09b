using System.Management.Automation;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;

namespace ConvStat.PowerShell.Binding;

/// <summary>What is piped to a test or an estimate, where a path or several arrays are a mistake.</summary>
internal sealed class PipedInput
{
    private static readonly Regex DataFile = new(
        @"\.(csv|tsv|txt|log|json|jsonl|ndjson|jtl|gz|xlsx?)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private readonly DatasetBuilder builder;
    private readonly ObjectReader reader;

    public PipedInput(RowOptions options, JobControl control)
    {
        builder = new(options);
        reader = new(builder, control);
    }

    public bool HasAny { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(object? input)
    {
        if (!HasAny && input is not null)
            CheckFirst(PSValues.Unwrap(input));
        reader.Add(input);
    }

    public Dataset Finish()
    {
        reader.Finish();
        return reader.ValueLists <= 1
            ? builder.Finish()
            : throw new ConvStatException(
                ErrorId.MixedInput,
                "Several arrays were piped in, and they would be joined into one variable. To make each a variable, give them as -Sample $a, $b."
            );
    }

    private void CheckFirst(object? value)
    {
        HasAny = true;

        // The sizes of files are data too, if the user names them.
        if (
            value is FileInfo
                ? !builder.Options.Mentioned.Any(name => PSObject.AsPSObject(value).Properties[name] is not null)
                : value is string text && DataFile.IsMatch(text)
        )
            throw new ConvStatException(
                ErrorId.InvalidValue,
                $"{TextFormat.Quote(Path.GetFileName(TextFormat.Of(value).Split(Path.GetInvalidPathChars())[^1]))} is a file, not data. Pipe it to Import-DiscreteSample, and pipe that here."
            );
    }
}
