using System.Management.Automation;
using ConvStat.PowerShell.Input;
using ConvStat.PowerShell.Input.Files;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "DiscreteSample", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(DiscreteSample), typeof(JointSample))]
public sealed class ImportDiscreteSampleCommand : RowCmdlet
{
    private readonly Dataset data = new();
    private readonly HashSet<string> read = [];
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
            foreach (string file in files.Where(read.Add))
                TryItem(file, file, () => Import(file));
        }
    }

    private protected override void End() => WriteObject(data.Samples, enumerateCollection: true);

    private void Import(string file)
    {
        Status = file;
        var tallied = DataFile.Read(file, rows, format, Work);
        data.Add(tallied);
        Warn(tallied.Warnings.Select(warning => $"{file}: {warning}"));
    }
}
