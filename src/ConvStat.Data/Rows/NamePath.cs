using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>What a property may be in a list of pairs, such as OTLP's attributes, Jaeger's tags or HAR's headers.</summary>
internal enum PairRole
{
    None,
    Key,
    Value,
}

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

        IsWanted = IsNamed;

        // Any other name inside the parent could be a pair's key. OTLP wraps each value, as in value.stringValue.
        bool isWrapped = parent.Role == PairRole.Value && key.EndsWith("Value", StringComparison.Ordinal);
        Role =
            isWrapped || (!IsTop && Names.Same(key, "value")) ? PairRole.Value
            : !IsTop && (Names.Same(key, "key") || Names.Same(key, "name")) ? PairRole.Key
            : PairRole.None;
        if (
            Role != PairRole.None
            && (
                isWrapped
                || options.Mentioned.Any(name =>
                    LiesInside(name, parent.Text)
                    && !Regex.IsMatch(
                        name[(parent.Text.Length + 1)..],
                        @"\A(key|name|value)(\.|\z)",
                        RegexOptions.IgnoreCase
                    )
                )
            )
        )
            (IsNamed, LooksInside) = (true, LooksInside || (Role == PairRole.Value && !isWrapped && !IsWanted));
        else
            Role = PairRole.None;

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

    /// <summary>Whether its value is needed, as a column or as a part of a pair.</summary>
    public bool IsNamed { get; }

    /// <summary>Whether its value is a column.</summary>
    public bool IsWanted { get; }

    public PairRole Role { get; }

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
