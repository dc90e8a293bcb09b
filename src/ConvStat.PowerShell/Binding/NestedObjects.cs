using System.Collections;
using System.Management.Automation;
using ConvStat.Data.Formats.Json;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;

namespace ConvStat.PowerShell.Binding;

/// <summary>Follows the user's names into the objects, arrays and text of a piped row, as they are followed in a JSON file.</summary>
internal sealed class NestedObjects
{
    private readonly RowAssembler rows;
    private readonly JsonWalker texts;
    private readonly PropertyRow assembled = new();
    private long number;

    public NestedObjects(DatasetBuilder builder)
    {
        rows = new(builder.Options, (layout, sources) =>
        {
            assembled.Clear();
            for (int column = 0; column < sources.Length; column++)
                assembled.Add(layout.Headings[column], sources[column]);
            builder.Add(layout, assembled, number);
        });
        texts = new(rows);
    }

    public void Add(PropertyRow row, long place)
    {
        number = place;
        rows.Abandon();
        rows.Begin(rows.Root);
        for (int column = 0; column < row.Width; column++)
            Property(rows.Root.Child(row.Names[column].AsSpan()), row.Source(column));
        rows.End();
    }

    private void Property(NamePath path, object? source)
    {
        if (path.IsNamed || (path.IsTop && !path.LooksInside))
            rows.Set(
                path,
                path.Role != PairRole.None && source is PSPropertyInfo part
                    ? PSValues.Unwrap(PSValues.ValueOf(part))
                    : source
            );
        if (path.LooksInside)
            Inside(path, source is PSPropertyInfo property ? PSValues.ValueOf(property) : source);
    }

    private void Inside(NamePath path, object? owner)
    {
        object? value = PSValues.Unwrap(owner);
        if (value is string text)
            texts.Text(path, text);

        // A text or a list has properties of its own too, such as Length.
        if (
            PSValues.Items(value) is { } items
            && !path.Child("Count".AsSpan()).IsNamed
            && !path.Child("Length".AsSpan()).IsNamed
        )
        {
            rows.NoteArray(path);
            foreach (object? item in items)
            {
                rows.Begin(path);
                Inside(path, item);
                rows.End();
            }
            return;
        }
        var children = value switch
        {
            null => [],
            IDictionary dictionary => PSValues.Entries(dictionary),
            _ => PSObject.AsPSObject(owner).Properties.Select(property => (property.Name, Value: (object?)property)),
        };
        foreach (var (name, source) in children)
            Property(path.Child(name.AsSpan()), source);
    }
}
