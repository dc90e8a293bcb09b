using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Sides;

namespace ConvStat.Series;

/// <summary>
/// A side as one variable over time, so that the scan sees neither its terms nor their order. Within each block the
/// variables' values are paired at random, by seeds that depend on their names alone.
/// </summary>
internal static class SideRows
{
    /// <summary>A block gets at most this many values, and one value at most this many draws. More would add only time.</summary>
    private const int MostRows = 1000,
        MostDraws = 200;

    /// <param name="width">The blocks are at least this wide.</param>
    public static Variable Of(SideModel side, long width)
    {
        if (side is { Variables: [var only], Formula: null or { HasValueInRow: true } })
            return (
                side is { Tree: null, Constant: 0 }
                    ? only
                    : only.Mapped(value => side.Tree?.Evaluate(_ => value) ?? value + side.Constant)
            ).Widened(width);
        width = Math.Max(width, side.Variables.Max(variable => variable.Blocks!.Width));
        Deck[] decks =
        [
            .. side.Variables.Select(
                (variable, i) =>
                    new Deck(
                        variable.Widened(width),
                        side.Variables.Take(i).Count(other => Names.Same(other.Name, variable.Name))
                    )
            ),
        ];
        var tree = side.Tree
            ?? new Combined(Combination.Sum, [new Number(side.Constant), .. decks.Select((_, i) => new Leaf(i))]);
        double[] draws = [.. tree.Draws(i => side.Variables[i].Values[0] + (decimal)side.Variables[i].MeanAboveLeast)];
        var (values, blocks) = (new List<decimal>(), new List<Block>());
        foreach (
            long key in decks
                .SelectMany(deck => deck.All.Blocks)
                .Select(block => block.Key)
                .Distinct()
                .OrderBy(key => key)
        )
        {
            int rows = (int)
                Math.Max(
                    1,
                    Math.Min(
                        MostRows,
                        decks.Select((deck, i) => deck.Open(key) / Math.Max(1, draws[i])).Where(size => size > 0).Min()
                    )
                );
            blocks.Add(new(key, [.. Enumerable.Range(values.Count, rows)], [.. Enumerable.Repeat(1L, rows)]));
            for (int row = 0; row < rows; row++)
                values.Add(Draw(tree, decks));
        }

        var all = decks[0].All with
        {
            First = decks.Min(deck => deck.All.First),
            Last = decks.Max(deck => deck.All.Last),
            Blocks = [.. blocks],
        };
        return Variable.Of(
            side.Text,
            new SortedTally<decimal>(DiscreteSample.Order, [.. values], [.. values.Select(_ => 1L)], all)
        );
    }

    private static decimal Draw(Node node, Deck[] decks)
    {
        switch (node)
        {
            case Leaf leaf:
                return decks[leaf.Index].Next();
            case Combined(var how, var parts):
                decimal combined = Draw(parts[0], decks);
                for (int i = 1; i < parts.Count; i++)
                    combined = Node.Combine(how, combined, Draw(parts[i], decks));
                return combined;
            case Drawn(var how, var count, var body):
                decimal times = Draw(count, decks),
                    made = Math.Min(times, MostDraws),
                    value = times > 0 ? Draw(body, decks) : 0;
                for (int i = 1; i < made; i++)
                    value = Node.Combine(how, value, Draw(body, decks));
                return how == Combination.Sum && times > made ? value * times / made : value;
            default:
                return ((Number)node).Value;
        }
    }

    /// <summary>Deals one block's values without putting them back, and starts again when they run out.</summary>
    private sealed class Deck(Variable variable, int namesakes)
    {
        private readonly Random random = new(
            (int)RandomStream.Hash([namesakes, .. variable.Name.ToUpperInvariant().Select(c => (long)c)])
        );
        private readonly List<int> cards = [];
        private int at,
            left;

        public SampleBlocks All => variable.Blocks!;

        /// <summary>Takes the block of a key. A variable that has none there lends that of the nearest earlier one.</summary>
        /// <returns>The number of observations under that very key.</returns>
        public long Open(long key)
        {
            while (at + 1 < All.Blocks.Length && All.Blocks[at + 1].Key <= key)
                at++;
            var block = All.Blocks[at];
            cards.Clear();
            double step = Math.Max(1, (double)block.Size / MostRows),
                next = step * random.NextDouble(),
                below = 0;
            for (int j = 0; j < block.Indexes.Length; j++)
            {
                for (below += block.Counts[j]; next < below; next += step)
                    cards.Add(block.Indexes[j]);
            }

            left = cards.Count;
            return block.Key == key ? block.Size : 0;
        }

        public decimal Next()
        {
            left = left == 0 ? cards.Count : left;
            int picked = random.Next(left--);
            (cards[picked], cards[left]) = (cards[left], cards[picked]);
            return variable.Values[cards[left]];
        }
    }
}
