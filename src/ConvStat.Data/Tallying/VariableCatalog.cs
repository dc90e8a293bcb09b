using System.Runtime.CompilerServices;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Tallying;

/// <summary>The variables that a tally has met, found by a wide row's layout or a long row's name.</summary>
internal sealed class VariableCatalog(RowOptions options, Func<long, string> place)
{
    private readonly Dictionary<string, VariableInfo?> byName = new(Names.Comparer);
    private readonly Memo<VariableInfo?> byLabel = new();
    private readonly Memo<VariableInfo[]> byLayout = new();

    public List<VariableInfo> Variables { get; } = [];

    /// <summary>Every variable that the rows offered, wanted or not.</summary>
    public List<string> Offered { get; } = [];

    /// <returns>Null for a variable that is not wanted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VariableInfo? Of(in ParsedRow row, in Field value)
    {
        var name = row.Name!;
        if (!byLabel.TryGet(name, out var variable))
            variable = byLabel.Set(name, Named(name.Parts[0]));
        return variable is null && name.Parts[0].Length == 0 && value.IsNumber && row.Layout.Name >= 0
            ? throw Nameless(row.Number)
            : variable;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VariableInfo[] Of(Layout layout) => byLayout.TryGet(layout, out var variables) ? variables : Bind(layout);

    private ConvStatException Nameless(long row) =>
        new(
            ErrorId.InvalidValue,
            $"'{options.NameProperty}' is blank in {place(row)}, so its value belongs to no variable. Fill the name in, or remove the row."
        );

    private VariableInfo[] Bind(Layout layout)
    {
        foreach (string name in layout.Offered)
            Named(name);
        return byLayout.Set(layout, Array.ConvertAll(layout.ValueNames, name => Named(name)!));
    }

    private VariableInfo? Named(string name)
    {
        if (name.Length == 0)
            return null;
        if (byName.TryGetValue(name, out var variable))
            return variable;
        Offered.Add(name);
        if (options.Wants(name))
            Variables.Add(
                variable = new(name, Variables.Count)
                {
                    Step = options.RecodingOf(name).In(options.UnitOfVariable(name)).RoundTo is { } step
                        ? Field.Of(new(ValueKind.Number, step))
                        : default,
                }
            );
        return byName[name] = variable;
    }
}
