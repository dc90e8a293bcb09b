using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using ConvStat.Data.Formats;
using ConvStat.Data.Formats.Lines;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>Offers the columns of the file that the command, or the first one of its pipeline, names. It runs no part of the line.</summary>
internal sealed class ColumnCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        try
        {
            var format = new FormatOptions
            {
                Header = fakeBoundParameters["Header"] is { } header
                    ? [.. PSValues.ItemsOrSelf(PSValues.Unwrap(header)).Select(PSValues.Label)]
                    : null,
                Pattern = PSValues.Unwrap(fakeBoundParameters["Pattern"]) is string pattern
                    ? PatternFormat.Parse(pattern)
                    : null,
                Delimiter = PSValues.Label(fakeBoundParameters["Delimiter"]) is [var sign] ? sign : null,
                WorksheetName = PSValues.Unwrap(fakeBoundParameters["WorksheetName"]) as string,
            };
            string typed = wordToComplete.Trim('\'', '"');
            return
            [
                .. (
                    FirstFile(commandAst, fakeBoundParameters) is { } file
                        ? FileImporter.Columns(file, format, new(null, patience.Token))
                        : []
                )
                    .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                    .Select(name => new CompletionResult(
                        TextFormat.Argument(name),
                        name,
                        CompletionResultType.ParameterValue,
                        name
                    )),
            ];
        }
        catch (Exception fault)
            when (fault is OperationCanceledException or ConvStatException or IOException or UnauthorizedAccessException
            )
        {
            return [];
        }
    }

    private static string? FirstFile(CommandAst command, IDictionary bound)
    {
        var earlier =
            (command.Parent as PipelineAst)?.PipelineElements[0] is var first && first != command
                ? first?.FindAll(ast => ast is StringConstantExpressionAst, false)
                : null;
        var paths = PSValues
            .ItemsOrSelf(PSValues.Unwrap(bound["Path"] ?? bound["LiteralPath"]))
            .Select(PSValues.Label)
            .Concat((earlier ?? []).Select(ast => ((StringConstantExpressionAst)ast).Value));
        using var shell = System.Management.Automation.PowerShell.Create(RunspaceMode.CurrentRunspace);
        // A name with brackets is a file before it is a pattern, as it is for the import itself.
        foreach (
            var (path, parameter) in paths
                .Where(path => path.Length > 0)
                .SelectMany(_ => (string[])["LiteralPath", "Path"], (path, parameter) => (path, parameter))
        )
        {
            shell.Commands.Clear();
            shell.AddCommand("Get-Item").AddParameter(parameter, path).AddParameter("ErrorAction", "Ignore");
            foreach (var item in shell.Invoke())
            {
                if (
                    (
                        item.BaseObject as FileInfo
                        ?? (item.BaseObject as DirectoryInfo)?.EnumerateFiles().FirstOrDefault()
                    ) is
                    { } file
                )
                    return file.FullName;
            }
        }
        return null;
    }
}
