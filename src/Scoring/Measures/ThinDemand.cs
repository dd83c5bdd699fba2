using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>How much of the scored demand lies in cells so thin that GOT favours the middle of the map.</summary>
internal sealed class ThinDemand : Measure
{
    public const int MostUnits = 10;

    private const string Sales = "sales";

    /// <summary>A total that is not whole is no count of units, so it says nothing about how few were sold.</summary>
    public static SumRollup Share { get; } =
        Rollup.WeightedMean("thin_share", cell => cell[Totals.Actual] is <= MostUnits and { } units && double.IsInteger(units) ? 1 : 0) with
        {
            IsColumn = false,
        };

    public override IReadOnlyList<string> Stored => [Sales];

    public override IReadOnlyList<CellColumn> Columns => [];

    public override IReadOnlyList<Rollup> Rollups => [Share];

    /// <summary>The most that any forecast can expect to gain on the true shares in a cell, as a share of the largest cost.</summary>
    /// <remarks>An eighth is reached by one sale between two towns. The gain then falls at least as fast as sampling noise does.</remarks>
    public static double MostGained(Figures cell) => 0.125 / Math.Sqrt(cell[Sales] ?? 1);

    /// <summary>Demand may come in cases, grams or money, so a sale is taken to be as large as the actuals allow.</summary>
    public override void FromDemand(CellDemand demand, Span<double> figures)
    {
        var (least, divisor) = (double.PositiveInfinity, 0L);
        foreach (var units in demand.Actual)
        {
            if (units > 0)
            {
                least = Math.Min(least, units);
                divisor = divisor < 0 || units > 1e15 || !double.IsInteger(units) ? -1 : CommonDivisor((long)units, divisor);
            }
        }

        figures[0] = Math.Max(1, Math.Floor(demand.ActualTotal / (divisor > 0 ? divisor : least)));
    }

    private static long CommonDivisor(long a, long b) =>
        b switch
        {
            0 => a,
            1 => 1,
            _ => CommonDivisor(b, a % b),
        };
}
