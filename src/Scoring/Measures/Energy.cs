using System.Buffers;
using System.Runtime.Intrinsics;
using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring.Measures;

/// <summary>Half of Székely's energy distance between the two sides' shares: −½ dᵀMd, with d = μ − ν.</summary>
/// <remarks>Weighted by demand it is a proper score, which GOT is not: however few units sell, the true shares expect the least.</remarks>
internal sealed class Energy : Measure
{
    public const string Name = "energy";

    public static SumRollup Weighted { get; } = Rollup.WeightedMean(Name) with { Display = new("Energy", Place: -1) };

    public override IReadOnlyList<string> Stored => [Name];

    public override IReadOnlyList<Rollup> Rollups => [Weighted];

    public override void FromSolver(SolvedCell cell, Span<double> figures)
    {
        if (cell.Status == CellStatus.Scored && cell.Costs.Derived(EnergyDistances.Of, cell.Settings.CostScale) is { } distances)
        {
            figures[0] = Of(cell.Demand, distances);
        }
    }

    private static double Of(CellDemand demand, CostMatrix distances)
    {
        var gaps = ArrayPool<double>.Shared.Rent(distances.Rows);
        var sum = 0.0;
        for (var locale = 0; locale < distances.Rows; locale++)
        {
            gaps[locale] = (demand.Forecast[locale] / demand.ForecastTotal) - (demand.Actual[locale] / demand.ActualTotal);
            sum -= gaps[locale] == 0 ? 0 : gaps[locale] * Dot(distances.Values.AsSpan(distances.RowStart(locale), locale), gaps);
        }

        ArrayPool<double>.Shared.Return(gaps);
        return Math.Max(0, sum);
    }

    /// <summary>Always in four lanes, so that every processor gives the same bits.</summary>
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var (lanes, index) = (Vector256<double>.Zero, 0);
        for (; index + 4 <= a.Length; index += 4)
        {
            lanes += Vector256.Create(a[index..]) * Vector256.Create(b[index..]);
        }

        var sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (; index < a.Length; index++)
        {
            sum += a[index] * b[index];
        }

        return sum;
    }
}
