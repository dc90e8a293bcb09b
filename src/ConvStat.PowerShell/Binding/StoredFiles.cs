using System.Management.Automation;
using System.Text.RegularExpressions;
using System.Xml;
using ConvStat.Data.Formats;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.PowerShell.Binding;

/// <summary>Files of stored samples: CLIXML, or anything that Import-DiscreteSample reads.</summary>
internal sealed record StoredFiles(IReadOnlyList<string> Paths)
{
    /// <summary>Their samples. A file that cannot be read is an error.</summary>
    public IEnumerable<object> Read(RowOptions options, JobControl control, Action<IEnumerable<string>> warn)
    {
        var isXml = Paths.ToLookup(path =>
            Guarded(path, () => Regex.IsMatch(new TextFile(new(path, control), null).Preview, @"\A\s*<"))
        );
        var (data, files) = new FileImporter(options, new(), control).Import([.. isXml[false]]);
        foreach (var file in files)
            warn(
                file.Fault is { } fault
                    ? throw fault.In(file.Path)
                    : file.Warnings.Select(warning => $"{file.Path}: {warning}")
            );
        return data.Samples.Concat(isXml[true].SelectMany(ReadClixml));
    }

    public static object[] ReadClixml(string path) =>
        Guarded(path, () => PSSerializer.DeserializeAsList(File.ReadAllText(path)));

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is XmlException or InvalidOperationException)
        {
            throw FileSource
                .Malformed($"This is not whole CLIXML ({fault.Message}). Export the samples again.", fault)
                .In(path);
        }
        catch (Exception exception) when (FileImporter.AsFault(exception) is { } fault)
        {
            throw fault.In(path);
        }
    }
}
