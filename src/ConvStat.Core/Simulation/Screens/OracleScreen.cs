using System.Diagnostics;
using System.Runtime.CompilerServices;
using ConvStat.Methods.Wald;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>Screens Wald's test with the true covariance.</summary>
internal sealed unsafe class OracleScreen(LanePair pair, OracleMethod.Simulated oracle, double alpha)
{
    private readonly double[] criticalAtRanks = Array.ConvertAll(oracle.Ranks, rank => ChiSquare.Critical(alpha, rank));

    [MethodImpl(Jit.Hot)]
    public void Settle(ScreenResult[] results)
    {
        Debug.Assert(oracle.Rows[0].Length <= pair.Points);
        var (rows, ranks) = (oracle.Rows, oracle.Ranks);
        Lanes* left = pair.Left.Points,
            right = pair.Right.Points;
        for (int i = 0; i < ranks.Length; i++)
        {
            var sum = Lanes.Zero;
            for (int j = 0; j < ranks[i] && j < rows.Length; j++)
            {
                double[] row = rows[j];
                var coordinate = Lanes.Zero;
                for (int c = 0; c < row.Length; c++)
                    coordinate += (left[c] - right[c]) * row[c];
                sum += coordinate * coordinate;
            }
            results[i] = ScreenResult.Against(sum, All(criticalAtRanks[i])).Where(pair.WithinOpenEnd());
        }
    }
}
