using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>A place in nested data, such as <c>data.spans</c>, and what the user's names want of it.</summary>
internal sealed class NamePath
{
    private readonly RowOptions options;
    private readonly Dictionary<string, int> columns;
    private LabelCache<NamePath>? children;

    public NamePath(RowOptions options) =>
        (this.options, columns, Text, LooksInside) = (options, new(Names.Comparer), "", true);

    private NamePath(NamePath parent, string key)
    {
        (options, columns, IsTop, HasDottedKey) = (
            parent.options,
            parent.columns,
            parent.Text.Length == 0,
            key.Contains('.')
        );
        Text = IsTop ? key : $"{parent.Text}.{key}";
        LooksInside = key.Length > 0 && options.LooksInside(Text);
        IsNamed =
            options.Mentioned.Any(given => options.Means(given, Text))
            || (IsTop && !LooksInside && options is { Wanted: null, ValueProperty: null });

        // An array of labels beside the one that holds the values, as a span's tags are, makes no rows of its own.
        var values = LooksInside
            ? options.Columns(options.ValueProperty is null ? options.Wanted ?? [] : [options.ValueProperty]).ToList()
            : [];
        GivesRows =
            values.Exists(Holds)
            || values.TrueForAll(name =>
                Text.StartsWith(name[..(name.LastIndexOf('.') + 1)], StringComparison.OrdinalIgnoreCase)
            );
    }

    public string Text { get; }

    public bool IsTop { get; }

    /// <summary>Whether a name that the user gave lies inside it.</summary>
    public bool LooksInside { get; }

    /// <summary>Whether its value is a column.</summary>
    public bool IsNamed { get; }

    /// <summary>Whether each item of an array here is a row.</summary>
    public bool GivesRows { get; }

    /// <summary>A property that has the dots in its own name wins over a nested one.</summary>
    public bool HasDottedKey { get; }

    /// <summary>The same for all paths of this text.</summary>
    public int Column =>
        field > 0
            ? field
            : field = columns.TryGetValue(Text, out int known) ? known : columns[Text] = columns.Count + 1;

    public NamePath Child(ReadOnlySpan<char> key) =>
        (children ??= new(text => new(this, GroupLabels.Clean(text)))).Get(key);

    public bool Holds(string name) => Text.Length == 0 || LiesInside(name, Text);

    /// <summary>As <c>request.host</c> does in <c>request</c>.</summary>
    public static bool LiesInside(string name, string path) =>
        name.StartsWith(path + ".", StringComparison.OrdinalIgnoreCase);
}
