using System.Management.Automation;
using ConvStat.Data.Values;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>Resolves paths as built-in cmdlets do: from PowerShell's location, through its drives, with wildcards.</summary>
internal static class Paths
{
    /// <summary>The files that a path names. A wildcard passes over folders.</summary>
    public static IReadOnlyList<string> Existing(PSCmdlet cmdlet, string path, bool literal)
    {
        string exact = Literal(cmdlet, path);
        // A piped file binds to -Path as text, and brackets in its name must not turn it into a pattern.
        if (File.Exists(exact) || Directory.Exists(exact))
            return [exact];
        List<string> matches = literal
            ? []
            : Resolve(path, () => cmdlet.GetResolvedProviderPathFromPSPath(path, out _).Where(File.Exists).ToList());
        return matches.Count > 0 ? matches : throw NotFound(path, null);
    }

    /// <summary>The files that an argument names, if it is paths. Anything else is data, and stays as it is.</summary>
    public static object? FileOrData(PSCmdlet cmdlet, object? argument) =>
        PSValues.ItemsOrSelf(PSValues.Unwrap(argument)).ToList() is [_, ..] items
        && items.TrueForAll(item =>
            item is FileInfo || (item is string text && FieldReader.ReadAsNamed(text).Kind == ValueKind.Text)
        )
            ? new StoredFiles([
                .. items.SelectMany(item =>
                    Existing(cmdlet, (item as FileInfo)?.FullName ?? (string)item!, literal: false)
                ),
            ])
            : argument;

    /// <summary>The full path of a file that need not exist.</summary>
    public static string Literal(PSCmdlet cmdlet, string path) =>
        Resolve(path, () =>
            cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _) is var full
            && provider.Name == "FileSystem"
                ? full
                : throw new ConvStatException(
                    ErrorId.PathNotFound,
                    $"'{path}' is not in the file system. Give the path of a file."
                )
        );

    private static T Resolve<T>(string path, Func<T> resolve)
    {
        try
        {
            return resolve();
        }
        catch (Exception fault)
            when (fault
                    is SessionStateException
                        or WildcardPatternException
                        or ProviderInvocationException
                        or ArgumentException
            )
        {
            throw NotFound(path, fault);
        }
    }

    private static ConvStatException NotFound(string path, Exception? cause) =>
        new(ErrorId.PathNotFound, $"No file was found at '{path}'. Check the path and the current location.", cause);
}
