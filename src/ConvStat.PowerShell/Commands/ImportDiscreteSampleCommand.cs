using System.Management.Automation;
using ConvStat.Data.Formats;
using ConvStat.Data.Formats.Lines;
using ConvStat.Data.Sources;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsData.Import, "DiscreteSample", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(DiscreteSample), typeof(JointSample))]
public sealed class ImportDiscreteSampleCommand : RowCmdlet
{
    private readonly List<string> files = [];
    private readonly List<UntestedItem> notFound = [];
    private FormatOptions format = new();

    [
        Parameter(
            ParameterSetName = nameof(Path),
            Position = 0,
            Mandatory = true,
            ValueFromPipeline = true,
            ValueFromPipelineByPropertyName = true
        ),
        SupportsWildcards,
        Alias("Pa", "Pat")
    ]
    public string[]? Path { get; set; }

    [
        Parameter(ParameterSetName = nameof(LiteralPath), Mandatory = true, ValueFromPipelineByPropertyName = true),
        Alias("PSPath", "LP")
    ]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 1), ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Property { get; set; }

    [Parameter]
    public SwitchParameter Joint { get; set; }

    [Parameter]
    public char Delimiter { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(EncodingCompleter))]
    public object? Encoding { get; set; }

    [Parameter, ValidateNotNullOrEmpty, Alias("W")]
    public string? WorksheetName { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Pattern { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    private protected override void Begin()
    {
        if (MyInvocation.ExpectingInput && IsGiven(nameof(Path)))
            throw ErrorRecords.InvalidParameter(
                $"{TextFormat.Quote(Path![0])} was taken for a path, but the files are piped in. To name columns, give them as -Property {TextFormat.List(Path.Select(TextFormat.Argument))}."
            );
        if (Pattern is not null && (Header is not null || IsGiven(nameof(Delimiter))))
            throw ErrorRecords.InvalidParameter(
                "-Pattern names and parts the columns by itself. Leave -Header and -Delimiter out."
            );
        if (IsGiven(nameof(Delimiter)) && (Delimiter is '"' or '\r' or '\n' or '\0' || char.IsLetterOrDigit(Delimiter)))
            throw ErrorRecords.InvalidParameter(
                "-Delimiter cannot be that character. Give a sign such as ';', '|' or \"`t\"."
            );
        format = new()
        {
            Delimiter = IsGiven(nameof(Delimiter)) ? Delimiter : null,
            Encoding = Encoding is null ? null : Encodings.Named(PSValues.Unwrap(Encoding)!),
            WorksheetName = WorksheetName,
            Pattern = Pattern is null ? null : PatternFormat.Parse(Pattern),
            Header = Header,
        };
    }

    private protected override void Process()
    {
        bool literal = ParameterSetName == nameof(LiteralPath);
        foreach (string given in literal ? LiteralPath! : Path!)
        {
            if (TryItem(null, given, () => files.AddRange(Paths.Existing(this, given, literal))) is { } fault)
                notFound.Add(new(given, fault.Message));
        }
    }

    private protected override void End()
    {
        // A check later in the pipeline has made its folder by now, which -Since may name.
        var importer = new FileImporter(RowParameters.Read(this, Joint, Property), format, Control, file =>
            Status = file
        );
        var (data, outcomes) = importer.Import([.. files.Distinct()]);
        data.AddNotRead(notFound);
        foreach (var (path, fault, warnings, decisions) in outcomes)
        {
            if (decisions.Count > 0)
                WriteVerbose($"{path}: {string.Join("; ", decisions)}.");
            Warn(warnings.Select(warning => $"{path}: {warning}"));
            if (fault is not null)
                WriteError(ErrorRecords.From(fault.In(path), path));
        }
        WriteObject(data.Samples.ToList(), enumerateCollection: true);
    }
}
