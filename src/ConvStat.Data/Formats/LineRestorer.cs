using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats;

/// <summary>
/// Undoes what the programs that collect logs do to lines. Container runtimes split a long line into parts, and syslog
/// folds equal lines into one. It is given a text's chunks in order, and each line keeps its number.
/// </summary>
internal sealed class LineRestorer
{
    /// <summary>rsyslog quotes at most this many characters of a message that it has folded, counting a leading space.</summary>
    private const int MostQuoted = 800;

    /// <summary>In Docker's JSON, only the end of a whole line's text looks like this.</summary>
    private const string DockerLineEnd = "\\n\",";

    // A part has a head, its text and a tail. Kubernetes marks every part but the last with P, and Docker ends only the last with a line feed.
    private static readonly Regex Kubernetes = new(
        @"\A(?<head>[0-9]\S+ (?<stream>stdout|stderr) (F(?<last>)|P)(:\S*)?( |\z))(?<text>.*)\z",
        RegexOptions.ExplicitCapture
    );
    private static readonly Regex Docker = new(
        """\A(?<head>\{ ?"log": ?")(?<text>(?>[^"\\]+|\\n(?<last>(?="))|\\.)*)(?<tail>", ?"stream": ?"(?<stream>\w+)".*)\z""",
        RegexOptions.ExplicitCapture
    );

    private static readonly Regex Syslog = new(
        @"\A(<[0-9]+>|\w{3} +[0-9]+ [0-9:]{8}|[0-9]\S+ \S+ \S+: |\S+\]: )|message repeated "
    );
    private static readonly Regex Folded = new(
        @"\A(?<head>[^""{=]*?)(last message repeated (?<times>[0-9]{1,15}) times?( ---)?|message repeated (?<times>[0-9]{1,15}) times: \[ ?(?<text>.*)\])\s*\z",
        RegexOptions.ExplicitCapture
    );

    private static readonly Regex Host = new(
        @"\A(<[0-9]+>)?(\w{3} +[0-9]+ [0-9:]{8}|[0-9]{4}-\S+) (?<host>[\w.-]+) (?!message)",
        RegexOptions.ExplicitCapture
    );

    private readonly Regex? split;
    private readonly bool mayBeFolded;

    // For each of a container's streams, the parts of a line that has not ended yet, and the number of the first.
    private readonly Dictionary<string, (StringBuilder Text, long Line)> open = [];
    private string previous = "";

    // In a central log, each host's last line since the last chunk that needed no work.
    private readonly Dictionary<string, string> lastOfHost = [];

    /// <param name="start">The first lines of the text, which show what has collected it.</param>
    public LineRestorer(string start)
    {
        string first = start.TrimStart().Split(['\n'], 2)[0].TrimEnd('\r');

        // Other collectors write the same keys as Docker but drop every line feed. Docker's parts have 16 KB.
        bool isDocker = Docker.IsMatch(first) && (start.Contains(DockerLineEnd) || first.Length > 16_000);
        split =
            isDocker ? Docker
            : Kubernetes.IsMatch(first) ? Kubernetes
            : null;
        mayBeFolded = split is null && Syslog.IsMatch(start);
    }

    public bool JoinsLines => split is not null;

    /// <summary>Gives a chunk back with its lines restored. Each part but the last of a split line becomes a blank line.</summary>
    public RestoredChunk Restore(TextChunk chunk, bool isLast)
    {
        var restored = new RestoredChunk(chunk);
        bool needsWork = NeedsWork(chunk.Text);
        if (!needsWork)
            lastOfHost.Clear();
        if (needsWork)
        {
            var text = new StringBuilder(chunk.Length);
            string[] lines = chunk.Text[..Math.Max(0, chunk.Length - 1)].ToString().Split('\n');
            for (int i = 0; i < lines.Length; i++)
            {
                var (line, number) = (lines[i].TrimEnd('\r'), chunk.FirstLine + i);
                text.Append(split is null ? Unfolded(line, number, restored) : Joined(line, number)).Append('\n');
            }

            restored.Chunk = chunk with { Buffer = text.ToString().ToCharArray(), Length = text.Length };
        }
        else if (mayBeFolded && chunk.Text.TrimEnd() is { IsEmpty: false } rest)
        {
            previous = rest[(rest.LastIndexOf('\n') + 1)..].ToString();
        }

        if (isLast)
            restored.Unfinished.AddRange(
                open.Values.Select(part => (part.Line, part.Text.ToString(0, Math.Min(100, part.Text.Length))))
            );
        return restored;
    }

    /// <summary>Most chunks need nothing, which a search of their whole text shows far sooner than a look at each line.</summary>
    private bool NeedsWork(ReadOnlySpan<char> text)
    {
        if (split != Docker)
            return open.Count > 0
                || (split is not null ? HasPart(text) : mayBeFolded && text.IndexOf("ge repeated".AsSpan()) >= 0);
        int ends = 0;
        for (
            var rest = text;
            rest.IndexOf(DockerLineEnd.AsSpan()) is >= 0 and int at;
            rest = rest[(at + DockerLineEnd.Length)..]
        )
            ends += at > 0 && rest[at - 1] == '\\' ? 0 : 1;
        return open.Count > 0 || ends < ChunkReader.CountLines(text);

        static bool HasPart(ReadOnlySpan<char> text) =>
            text.IndexOf("stdout P".AsSpan()) >= 0 || text.IndexOf("stderr P".AsSpan()) >= 0;
    }

    private string Joined(string line, long number)
    {
        if (split!.Match(line) is not { Success: true, Groups: var parts })
            return line;
        string stream = parts["stream"].Value;
        if (!open.TryGetValue(stream, out var begun) && parts["last"].Success)
            return line;
        begun = open[stream] = begun.Text is null ? (new(), number) : begun;
        if (begun.Text.Append(parts["text"].Value).Length > ChunkReader.LongestRecord)
            throw ChunkReader.TooLong(begun.Line);
        return parts["last"].Success && open.Remove(stream)
            ? $"{parts["head"].Value}{begun.Text}{parts["tail"].Value}"
            : "";
    }

    private string Unfolded(string line, long number, RestoredChunk restored)
    {
        string host = Host.Match(line).Groups["host"].Value;
        if (!line.Contains("message repeated ") || Folded.Match(line) is not { Success: true, Groups: var parts })
        {
            previous = string.IsNullOrWhiteSpace(line) ? previous : line;
            lastOfHost[host] = previous;
            return line;
        }

        // A message that is not quoted, or only in part, is the last one of the same host.
        string repeated =
            host.Length == 0
            || Host.Match(previous).Groups["host"].Value is var last && (last.Length == 0 || last == host)
                ? previous
            : lastOfHost.TryGetValue(host, out string? own) ? own
            : "";
        string text = parts["text"].Value;
        bool isWhole = parts["text"].Success && Encoding.UTF8.GetByteCount(text) < MostQuoted - 1;
        if (!isWhole && (repeated.Length == 0 || !repeated.Contains(text[..Math.Max(0, text.Length - 1)])))
            return "(a repeated message whose first line is not in this file)";
        restored.Repeats[number] = long.Parse(parts["times"].Value, CultureInfo.InvariantCulture);
        return isWhole ? parts["head"].Value + text : repeated;
    }
}

/// <summary>A chunk whose lines are whole, and what must be known of them beyond their text.</summary>
internal sealed class RestoredChunk(TextChunk chunk)
{
    public TextChunk Chunk { get; set; } = chunk;

    /// <summary>By a line's number, how many lines it stands for.</summary>
    public Dictionary<long, long> Repeats { get; } = [];

    /// <summary>The split lines whose last part the file lacks.</summary>
    public List<(long Line, string Start)> Unfinished { get; } = [];

    /// <summary>Adds that knowledge to the rows that were read from the chunk.</summary>
    public void Complete(RowBatch batch)
    {
        for (int i = 0; i < batch.Count && Repeats.Count > 0; i++)
            batch[i].Times = Repeats.TryGetValue(batch[i].Number, out long times) ? times : 1;
        foreach (var (line, start) in Unfinished)
            batch.Foreign.Add(line, start.AsSpan(), isUnfinished: true);
    }
}
