using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;

namespace ConvStat.PowerShell.Commands;

/// <summary>Offers the common encodings. Any other name or code page is accepted too.</summary>
internal sealed class EncodingCompleter : IArgumentCompleter
{
    private static readonly string[] Common =
    [
        "ansi",
        "ascii",
        "bigendianunicode",
        "oem",
        "unicode",
        "utf8",
        "utf32",
        "windows-1250",
        "windows-1251",
        "windows-1252",
    ];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    ) =>
        Common
            .Where(name => name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name));
}
