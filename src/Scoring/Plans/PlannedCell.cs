using System.Runtime.CompilerServices;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Plans;

/// <summary>One cell's plan as a <see cref="FlowTally"/> needs it, in units of its actuals. Reused from cell to cell.</summary>
internal sealed class PlannedCell(Geography geography, LanePrices prices)
{
    public ChainFinder Chains { get; } = new(geography, prices);

    public double Demand { get; private set; }

    public double SaleSize { get; private set; }

    public double SalesPerUnit { get; private set; }

    /// <summary>By locale.</summary>
    public double[] Actuals { get; } = new double[geography.Locales.Count];

    /// <summary>By locale, the forecast less the actuals, once both have the same total. It is exactly zero where they agree.</summary>
    public double[] Errors { get; } = new double[geography.Locales.Count];

    /// <summary>By place. Where the input is not at hand, every place counts as having its rows.</summary>
    public bool[] HasForecastRow { get; } = new bool[geography.Places];

    /// <inheritdoc cref="HasForecastRow"/>
    public bool[] HasActualRow { get; } = new bool[geography.Places];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlannedCell Load(PlanLanes plan, ScoreRow score, DemandShard? input = null, int cell = 0)
    {
        var (demand, size, errors, actuals) = (score.Actual, Errors.Length, Errors, Actuals);
        (Demand, SaleSize) = (demand, demand / ThinDemand.SalesOf(score.Figures));
        SalesPerUnit = demand > 0 ? 1 / SaleSize : 0;
        Chains.Split(plan);
        Array.Clear(errors);
        Array.Clear(actuals);
        ReadOnlySpan<ushort> destinations = plan.To;
        ReadOnlySpan<double> shares = plan.Share;
        for (var lane = 0; lane < shares.Length; lane++)
        {
            actuals[destinations[lane] < size ? destinations[lane] : destinations[lane] % size] += shares[lane] * demand;
        }

        foreach (var (from, to, share, _) in Chains.Chains)
        {
            errors[from < size ? from : from % size] += share * demand;
            errors[to < size ? to : to % size] -= share * demand;
        }

        // Over steps of time, a locale's errors may cancel.
        for (var locale = 0; geography.SubPeriods is not null && locale < size; locale++)
        {
            errors[locale] = Math.Abs(errors[locale]) > ChainFinder.Rounding * demand ? errors[locale] : 0;
        }

        Mark(HasForecastRow, input, input?.Cells[cell].Forecast);
        Mark(HasActualRow, input, input?.Groups[input.Cells[cell].Group].Actuals);
        return this;
    }

    private static void Mark(bool[] hasRow, DemandShard? input, RowRange? rows)
    {
        var isWhole = rows is null || rows.Value.Count == hasRow.Length;
        Array.Fill(hasRow, isWhole);
        foreach (var place in isWhole ? [] : input![rows!.Value].Locales)
        {
            hasRow[place] = true;
        }
    }
}
