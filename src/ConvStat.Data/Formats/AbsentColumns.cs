using ConvStat.Data.Datasets;

namespace ConvStat.Data.Formats;

/// <summary>
/// Notices a file that lacks a column which other files have beside its own. Its rows are missing that value, as piped
/// rows would be. Files that have no variable in common are separate measurements, and lack nothing.
/// </summary>
internal sealed class AbsentColumns
{
    private readonly Dictionary<string, Shape> shapes = new(Names.Comparer);

    public void Note(Dataset data, FileOutcome file)
    {
        if (!data.Groups.Exists(group => group.WideRows > 0))
            return;
        string key = string.Join("\n", data.VariableNames.OrderBy(name => name, Names.Comparer));
        if (!shapes.TryGetValue(key, out var shape))
            shapes[key] = shape = new(new(data.VariableNames, Names.Comparer), [], new(Names.Comparer));
        shape.Files.Add(file);
        foreach (var group in data.Groups)
            shape.Rows[group.Label ?? ""] = Limits.AddCounts(
                shape.Rows.TryGetValue(group.Label ?? "", out long earlier) ? earlier : 0,
                group.WideRows
            );
    }

    /// <param name="joint">Tuples of other variables make another sample, so there is nothing to count.</param>
    public void CountAsMissing(Dataset data, bool joint)
    {
        var having = shapes
            .Values.SelectMany(shape => shape.Variables, (shape, name) => (shape, name))
            .ToLookup(each => each.name, each => each.shape, Names.Comparer);
        foreach (var shape in shapes.Values)
        {
            string[] lacking =
            [
                .. shape
                    .Variables.SelectMany(name => having[name])
                    .Distinct()
                    .SelectMany(other => other.Variables)
                    .Except(shape.Variables, Names.Comparer),
            ];
            if (lacking.Length == 0)
                continue;
            shape
                .Files[0]
                .Warnings.Add(
                    $"It has no values for {TextFormat.List(lacking)}, which other files have{(joint ? "" : ", so its rows count as missing there")}."
                        + (
                            shape.Files.Count > 1
                                ? $" The same goes for {TextFormat.Counted(shape.Files.Count - 1, "more file")}."
                                : ""
                        )
                );
            foreach (var rows in joint ? [] : shape.Rows)
            {
                var group = data.Find(rows.Key)!;
                foreach (string name in lacking)
                    group.Add(new DiscreteSample(name, group.Label, [], rows.Value));
            }
        }
    }

    /// <summary>The files that have the same variables, and their rows in each group.</summary>
    private sealed record Shape(HashSet<string> Variables, List<FileOutcome> Files, Dictionary<string, long> Rows);
}
