using ConvStat.Data.Values;
using Entry = (ConvStat.Data.Rows.NamePath Path, object? Value);

namespace ConvStat.Data.Rows;

/// <summary>
/// Makes rows of nested data. The deepest array that a name passes through gives the rows, and the fields of its parents
/// stand in each. A parent's field may follow its array, so rows wait until the parent ends or is known to have no more.
/// </summary>
/// <param name="emit">Takes each row's layout and values.</param>
internal sealed class RowAssembler(RowOptions options, Action<Layout, object?[]> emit)
{
    /// <summary>An object with more rows than this does not hold them all back.</summary>
    private const int MostWaiting = 10_000;

    private readonly List<Frame> frames = [];
    private readonly Dictionary<string, Layout> layouts = [];
    private (List<Entry> Row, Layout Layout)? last;
    private long objects;

    public RowOptions Options => options;

    public NamePath Root { get; } = new(options);

    /// <summary>Gives all the fields of an object that has many rows, by its number, from a reading ahead.</summary>
    public Func<long, List<Entry>>? ReadAhead { get; set; }

    /// <summary>Set for that reading, which only notes such fields here, and makes no rows.</summary>
    public Dictionary<long, List<Entry>>? Noted { get; init; }

    /// <summary>Begins a record, or an item of an array.</summary>
    public void Begin(NamePath path) => frames.Add(new(path, objects++));

    /// <summary>Forgets a record that could not be read to its end.</summary>
    public void Abandon() => frames.Clear();

    /// <summary>Notes that the current object has an array of rows, and so is no row itself, even if that is empty.</summary>
    public void NoteArray(NamePath path)
    {
        if (path.GivesRows)
            frames[^1].Arrays.Add(path);
    }

    public void Set(NamePath path, object? value)
    {
        if (path.Role == PairRole.Key)
            frames[^1].Key = value as string;
        else if (path.Role == PairRole.Value)
            frames[^1].Value = value;
        if (!path.IsWanted && path.Role != PairRole.None)
            return;
        var fields = frames[^1].Fields;
        int at = fields.Count - 1;
        while (at >= 0 && fields[at].Path.Column != path.Column)
            at--;
        if (at < 0)
            fields.Add((path, value));
        else if (path.HasDottedKey || fields[at].Path == path)
            fields[at] = (path, value);
    }

    public void End()
    {
        var frame = frames[^1];
        if (frames.Count > 1 && frame is { Key: { } key, Value: not null, Fields.Count: 0, HasArray: false })
        {
            // A pair is no row. It is a property of the list's owner, under the pair's key.
            frames.RemoveAt(frames.Count - 1);
            frames[^1].Arrays.Remove(frame.Path);
            if (frame.Path.Child(key.AsSpan()) is { IsWanted: true } picked)
                Set(picked, frame.Value);
            return;
        }

        if (frames.Count > 1 && !frame.Path.GivesRows)
        {
            frames.RemoveAt(frames.Count - 1);
            foreach (var (path, value) in frame.Fields)
                Set(
                    path,
                    frames[^1].Fields.FindIndex(each => each.Path == path) is >= 0 and int at
                        ? $"{ObjectValues.Label(frames[^1].Fields[at].Value)} {ObjectValues.Label(value)}"
                        : value
                );
            return;
        }
        if (Noted is not null && frame.Rows >= MostWaiting)
            Noted[frame.Number] = frame.Fields;
        if (!frame.HasArray)
            Pass(frames.Count - 1, [.. frame.Fields]);
        Release(frames.Count - 1);
        frames.RemoveAt(frames.Count - 1);
    }

    private void Release(int depth)
    {
        var frame = frames[depth];
        foreach (var row in frame.Waiting)
        {
            row.InsertRange(0, frame.Ahead ?? frame.Fields);
            Pass(depth, row);
        }
        frame.Waiting.Clear();
    }

    /// <summary>Hands a row that has all the fields of one object to that object's parent.</summary>
    private void Pass(int depth, List<Entry> row)
    {
        if (Noted is not null)
        {
            frames.ForEach(frame => frame.Rows++);
            return;
        }
        if (depth == 0)
        {
            emit(LayoutOf(row), [.. row.Select(entry => entry.Value)]);
            return;
        }
        var parent = frames[depth - 1];
        parent.Waiting.Add(row);
        if (parent.Waiting.Count < MostWaiting || ReadAhead is null)
            return;
        if (!HasAllFields(parent, frames[depth].Path))
            parent.Ahead ??= ReadAhead(parent.Number);
        Release(depth - 1);
    }

    private bool HasAllFields(Frame frame, NamePath array) =>
        (options.Wanted ?? options.ValueProperty as object) is not null
        && options
            .Columns(options.NameProperty is null ? options.Structure.Concat(options.Wanted ?? []) : options.Structure)
            .All(name =>
                !frame.Path.Holds(name)
                || array.Holds(name)
                || frame.Fields.Exists(entry => Names.Same(entry.Path.Text, name))
            );

    private Layout LayoutOf(List<Entry> row)
    {
        bool isSame = last?.Row.Count == row.Count;
        for (int i = 0; isSame && i < row.Count; i++)
            isSame = row[i].Path == last!.Value.Row[i].Path;
        if (isSame)
            return last!.Value.Layout;
        string key = string.Join("\0", row.Select(entry => entry.Path.Text));
        if (layouts.Count > 4096)
            layouts.Clear();
        if (!layouts.TryGetValue(key, out var layout))
            layouts[key] = layout = new(row.Select(entry => entry.Path.Text), options);
        last = (row, layout);
        return layout;
    }

    private sealed record Frame(NamePath Path, long Number)
    {
        private List<NamePath>? arrays;

        public List<Entry> Fields { get; } = [];

        public List<Entry>? Ahead { get; set; }

        public List<List<Entry>> Waiting => field ??= [];

        public List<NamePath> Arrays => arrays ??= [];

        public bool HasArray => arrays?.Count > 0;

        /// <summary>The parts of a pair, if the object is one.</summary>
        public string? Key { get; set; }

        public object? Value { get; set; }

        public long Rows { get; set; }
    }
}
