using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Tallying;

namespace ConvStat.Data.Formats;

/// <summary>One kind of file. <see cref="FileImporter"/> lists them in the order in which they are tried.</summary>
internal interface IFileFormat
{
    bool Recognizes(InputFile file);

    /// <summary>Tallies the file, and notes on it what was decided.</summary>
    Dataset Read(InputFile file);
}

/// <summary>What the user said about the files, in place of what would be detected.</summary>
internal sealed record FormatOptions
{
    public char? Delimiter { get; init; }

    public Encoding? Encoding { get; init; }

    public string? WorksheetName { get; init; }

    /// <summary>Its named groups are the columns of each line.</summary>
    public Regex? Pattern { get; init; }

    /// <summary>The names of a table that has no header.</summary>
    public string[]? Header { get; init; }

    /// <summary>Read only the start of each file, to learn its columns.</summary>
    public bool IsPeek { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>One file that is being imported.</summary>
/// <param name="earlier">The files that were read before it.</param>
internal sealed class InputFile(FileSource source, RowOptions rows, FormatOptions format, Dataset earlier)
{
    private readonly ConcurrentDictionary<string, string?> units = new();
    private TextFile? text;
    private Func<string, string?>? stated;

    public FileSource Source => source;

    public RowOptions Rows => field ??= rows with { FormatUnit = stated ?? UnitOf };

    public FormatOptions Format => format;

    /// <summary>The file as text. It is an error for one that is not.</summary>
    public TextFile Text => text ??= new(source, format.Encoding);

    /// <summary>The first lines that are not blank.</summary>
    public string[] FirstLines =>
        field ??= [
            .. new LineRestorer(Text.Preview)
                .Restore(new(Text.Preview.ToCharArray(), Text.Preview.Length, 1, false, false), isLast: false)
                .Chunk.Text.ToString()
                .Split(['\n'], 2 * HeaderFinder.Rows + 1)
                .Take(2 * HeaderFinder.Rows)
                .Select(line => line.Trim())
                .Where(line => line.Length > 0),
        ];

    public bool IsText => text is not null;

    /// <summary>What was decided, for -Verbose.</summary>
    public List<string> Decisions { get; } = [];

    public static string Line(long number) => $"line {TextFormat.Of(number)}";

    /// <summary>The same file, to be read again with other names.</summary>
    /// <param name="stated">Gives the units that the file states, in place of those that its format suggests.</param>
    public InputFile With(RowOptions other, Func<string, string?>? stated = null) =>
        new(source, other, format, earlier) { text = text, stated = stated ?? this.stated };

    /// <param name="place">Says where a row stands; by its line if null.</param>
    public DatasetBuilder NewBuilder(Func<long, string>? place = null, RowOptions? options = null) =>
        new(options ?? Rows, place ?? Line, earlier);

    private string? UnitOf(string column) =>
        units.GetOrAdd(column, name => KnownUnits.Of(name, () => text?.Preview ?? ""));
}
