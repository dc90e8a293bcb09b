using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Data.Checks;

/// <summary>How much time some samples cover, and when they end.</summary>
/// <param name="Length">In milliseconds: from the first row to the last, less any gap of over a seventh of that.</param>
internal sealed record Coverage(long Length, long End)
{
    /// <summary>That of the variable which covers the least.</summary>
    public static Coverage Of(LinearModel side) => side.Variables.Select(Of).OrderBy(each => each.Length).First();

    /// <summary>For each length, one that most of the others reach.</summary>
    public static Func<long, long> OfMostOthers(IEnumerable<long> lengths)
    {
        long[] falling = [.. lengths.OrderByDescending(length => length)];
        int most = (falling.Length - 1) / 2;
        return own => falling.Length < 2 ? 0 : falling[own >= falling[most] ? most + 1 : most];
    }

    public static string Words(long length) =>
        length >= 172_800_000 ? $"{TextFormat.Number(length / 86_400_000.0, 2)} days"
        : length >= 7_200_000 ? $"{TextFormat.Number(length / 3_600_000.0, 2)} hours"
        : $"{TextFormat.Number(length / 60_000.0, 3)} minutes";

    /// <summary>Shorter gaps are nights or quiet spells.</summary>
    private static Coverage Of(Variable variable)
    {
        if (variable.Blocks is not { Kind: BlockKind.Time } blocks)
            throw new ConvStatException(
                ErrorId.InvalidTime,
                $"'{variable.Name}' has no times, so the check cannot tell which period it covers, or whether it is new. Give -TimeProperty where the rows are read."
            );
        long span = blocks.Last - blocks.First,
            length = span;
        for (int i = 1; i < blocks.Blocks.Length; i++)
            length -=
                blocks.Range(blocks.Blocks[i]).From - blocks.Range(blocks.Blocks[i - 1]).To is var gap && gap > span / 7
                    ? gap
                    : 0;
        return new(length, blocks.Last);
    }
}
