using System.Management.Automation;
using ConvStat.PowerShell.Input;
using ConvStat.PowerShell.Input.Files;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "DiscreteSample", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(DiscreteSample), typeof(JointSample))]
public sealed class ImportDiscreteSampleCommand : RowCmdlet
{
    private readonly HashSet<string> seen = [];
    private readonly List<string> imported = [];
    private Dataset data = new();

    // Every numeric column, once all files have been seen.
    private List<string>? numeric;
    private RowOptions rows = new();
    private FileFormat format = new(null, null, null);

    [
        Parameter(
            ParameterSetName = nameof(Path),
            Position = 0,
            Mandatory = true,
            ValueFromPipeline = true,
            ValueFromPipelineByPropertyName = true
        ),
        SupportsWildcards
    ]
    public string[]? Path { get; set; }

    [
        Parameter(ParameterSetName = nameof(LiteralPath), Mandatory = true, ValueFromPipelineByPropertyName = true),
        Alias("PSPath", "LP")
    ]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 1), ValidateNotNullOrEmpty]
    public string[]? Property { get; set; }

    [Parameter]
    public SwitchParameter Joint { get; set; }

    [Parameter]
    public char Delimiter { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(EncodingCompleter))]
    public object? Encoding { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? WorksheetName { get; set; }

    private protected override void Begin()
    {
        if (
            IsGiven(nameof(Delimiter))
            && (Delimiter is '"' or '\r' or '\n' or '\0' or > '\u007F' || char.IsLetterOrDigit(Delimiter))
        )
            throw ErrorRecords.InvalidParameter(
                "-Delimiter cannot be that character. Give an ASCII sign such as ';', '|' or \"`t\"."
            );
        rows = ReadRowOptions(Joint, Property);
        format = new(
            IsGiven(nameof(Delimiter)) ? Delimiter : null,
            Encoding is null ? null : Encodings.Named(Encoding),
            WorksheetName
        );
    }

    private protected override void Process()
    {
        bool literal = ParameterSetName == nameof(LiteralPath);
        foreach (string given in literal ? LiteralPath! : Path!)
        {
            IReadOnlyList<string> files = [];
            TryItem(null, given, () => files = Paths.Existing(this, given, literal));
            imported.AddRange(files.Where(seen.Add).Where(TryImport));
        }
    }

    private protected override void End()
    {
        // A column that passed for text in one file and is numeric in a later one makes the first a bad file.
        if (data.TextColumns.Intersect(data.VariableNames, Names.Comparer).Any())
        {
            numeric = data.VariableNames;
            data = new();
            imported.ForEach(file => TryImport(file));
        }
        WriteObject(data.Samples, enumerateCollection: true);
    }

    private bool TryImport(string file) => TryItem(file, file, () => Import(file));

    private void Import(string file)
    {
        Status = file;
        var tallied = DataFile.Read(file, rows with { KnownNumeric = numeric ?? data.VariableNames }, format, Control);
        data.Add(tallied);
        Warn(tallied.Warnings.Select(warning => $"{file}: {warning}"));
    }
}
