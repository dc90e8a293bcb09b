using System.Management.Automation;
using System.Runtime.CompilerServices;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>An object's properties or a dictionary's entries as a row. Only those that count are read, since others may be slow.</summary>
internal sealed class PropertyRow : Row
{
    private readonly List<object?> sources = [];
    private readonly List<string> names = [];

    public IReadOnlyList<string> Names => names;

    public override int Width => sources.Count;

    public void Clear()
    {
        names.Clear();
        sources.Clear();
    }

    /// <param name="source">The value, or the property that has it.</param>
    public void Add(string name, object? source)
    {
        names.Add(name);
        sources.Add(source);
    }

    /// <summary>The value, or the property that has it and has not been read.</summary>
    public object? Source(int column) => sources[column];

    /// <summary>Replaces a value, in a row that has the names of the last.</summary>
    public void Set(int column, object? value) => sources[column] = value;

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> text)
    {
        object? value = PSValues.Unwrap(Raw(column));
        text = (value as string).AsSpan();
        return value is null or string;
    }

    public override bool IsAtHand(int column) => sources[column] is not PSPropertyInfo or PSNoteProperty;

    public override object? GetValue(int column) => PSValues.Plain(Raw(column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private object? Raw(int column) =>
        (uint)column >= (uint)sources.Count ? null
        : sources[column] is var source && source is not string && source is PSPropertyInfo property
            ? sources[column] = PSValues.ValueOf(property)
        : source;
}
