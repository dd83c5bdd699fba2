using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    public override IBatchStep? StartBatch(RunCosts costs, ScoreSettings settings) =>
        costs.Derived(EnergyDistances.Of, settings.CostScale) is { } distances
            ? new EightAtOnce(distances, StepEnergy.ChargeOf(costs.Geography, settings))
            : null;

    /// <summary>
    /// Gives each cell a lane of a vector, so the table is read once for eight. No sum crosses lanes, so any processor gets the same bits.
    /// </summary>
    private sealed class EightAtOnce(CostMatrix distances, double stepCharge) : IBatchStep
    {
        private const int Lanes = 8;
        private const int RowsAtOnce = 4;

        private readonly Vector512<double>[] _gaps = new Vector512<double>[distances.Rows];
        private readonly List<Memory<double>> _owed = new(Lanes);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(CellDemand demand, Memory<double> figures)
        {
            var gaps = MemoryMarshal.Cast<Vector512<double>, double>(_gaps.AsSpan())[_owed.Count..];
            ReadOnlySpan<double> forecast = demand.Forecast,
                actual = demand.Actual;
            var (forecastTotal, actualTotal) = (demand.ForecastTotal, demand.ActualTotal);
            figures.Span[0] = 0;
            if (forecast.Length > distances.Rows)
            {
                figures.Span[0] = FoldSteps(demand, gaps);
            }
            else
            {
                for (var locale = 0; locale < forecast.Length; locale++)
                {
                    gaps[locale * Lanes] = (forecast[locale] / forecastTotal) - (actual[locale] / actualTotal);
                }
            }

            _owed.Add(figures);
            if (_owed.Count == Lanes)
            {
                Finish();
            }
        }

        public void Finish()
        {
            var sums = _owed.Count > 0 ? SumBelowDiagonal() : default;
            for (var lane = 0; lane < _owed.Count; lane++)
            {
                _owed[lane].Span[0] += Math.Max(0, -sums[lane]);
            }

            _owed.Clear();
        }

        /// <summary>Writes the locales' gaps over all steps, and returns the part of the energy that is for time.</summary>
        private double FoldSteps(CellDemand demand, Span<double> gaps)
        {
            var ofPlaces = new double[demand.Forecast.Length];
            for (var place = 0; place < ofPlaces.Length; place++)
            {
                ofPlaces[place] = (demand.Forecast[place] / demand.ForecastTotal) - (demand.Actual[place] / demand.ActualTotal);
            }

            var (byLocale, running) = StepEnergy.Fold(ofPlaces, distances.Rows);
            for (var locale = 0; locale < byLocale.Length; locale++)
            {
                gaps[locale * Lanes] = byLocale[locale];
            }

            return stepCharge * FixedOrder.Dot(running, running);
        }

        /// <summary>Σ dᵢ Mᵢⱼ dⱼ over j below i. Four rows share each load of dⱼ, and keep the adders busy.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Vector512<double> SumBelowDiagonal()
        {
            ReadOnlySpan<Vector512<double>> gaps = _gaps;
            var (total, row) = (Vector512<double>.Zero, 0);
            for (; row + RowsAtOnce <= gaps.Length; row += RowsAtOnce)
            {
                if ((gaps[row] | gaps[row + 1] | gaps[row + 2] | gaps[row + 3]) == Vector512<double>.Zero)
                {
                    continue;
                }

                var before = gaps[..row];
                ReadOnlySpan<double> a = Row(row, row),
                    b = Row(row + 1, row),
                    c = Row(row + 2, row),
                    d = Row(row + 3, row);
                Vector512<double> first = default,
                    second = default,
                    third = default,
                    fourth = default;
                for (var column = 0; column < before.Length; column++)
                {
                    var gap = before[column];
                    first += gap * a[column];
                    second += gap * b[column];
                    third += gap * c[column];
                    fourth += gap * d[column];
                }

                total +=
                    RestOf(row, row, first) + RestOf(row + 1, row, second) + (RestOf(row + 2, row, third) + RestOf(row + 3, row, fourth));
            }

            for (; row < gaps.Length; row++)
            {
                total += RestOf(row, 0, default);
            }

            return total;
        }

        /// <summary>Takes one row's sum on from a column to the diagonal, and weighs it by the row's own gap.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector512<double> RestOf(int row, int column, Vector512<double> sum)
        {
            for (var costs = Row(row, row); column < row; column++)
            {
                sum += _gaps[column] * costs[column];
            }

            return sum * _gaps[row];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ReadOnlySpan<double> Row(int row, int length) => distances.Values.AsSpan(distances.RowStart(row), length);
    }
}
