using System.Collections.ObjectModel;

namespace ConvStat;

/// <summary>A read-only list that prints its items, so that a CSV export never shows a type name.</summary>
public sealed class ValueList<T> : ReadOnlyCollection<T>
{
    internal ValueList(IEnumerable<T> items)
        : base([.. items]) { }

    /// <summary>The number of items, under the name that arrays use.</summary>
    public int Length => Count;

    public override string ToString() =>
        string.Join(typeof(T).IsValueType ? ", " : "; ", this.Select(item => TextFormat.Of(item)));
}
