using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>
/// One cell's demand over all locales, after the rules for absent, unknown and negative values. Reused from cell to cell.
/// Where demand keeps its own period, each locale at each step counts as one.
/// </summary>
internal sealed class CellDemand
{
    private double[] _forecast = [];
    private double[] _actual = [];
    private int _count;

    public ReadOnlySpan<double> Forecast => _forecast.AsSpan(0, _count);

    public ReadOnlySpan<double> Actual => _actual.AsSpan(0, _count);

    /// <summary><see cref="CellStatus.Scored"/> if the cell needs a solver, and otherwise why it does not.</summary>
    public CellStatus Status { get; private set; }

    public double ForecastTotal { get; private set; }

    public double ActualTotal { get; private set; }

    /// <summary>Actual demand at the locales that were left out because the forecast is unknown there.</summary>
    public double Withheld { get; private set; }

    /// <summary>Locales with no forecast row.</summary>
    public int Missing { get; private set; }

    /// <summary>Locales with a positive forecast and no row of actuals.</summary>
    public int MissingActuals { get; private set; }

    /// <summary>Locales left out of both sides because a value was unknown.</summary>
    public int Unknown { get; private set; }

    /// <summary>The locales that are not.</summary>
    public int Known { get; private set; }

    /// <summary>A hash of which locales those are, small enough for a double. Zero when there are none.</summary>
    public ulong UnknownSet { get; private set; }

    /// <summary>Negative values taken as zero.</summary>
    public int Clipped { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(DemandShard shard, int cell, Geography geography, ScoreSettings settings)
    {
        var locales = _count = geography.Places;
        var group = shard.Groups[shard.Cells[cell].Group];
        var forecast = shard[shard.Cells[cell].Forecast];
        var actuals = shard[group.Actuals.GetValueOrDefault()];
        Spread(forecast, ref _forecast, locales, settings.AbsentForecasts);
        Spread(actuals, ref _actual, locales, actuals.Count == 0 ? AbsentRule.Zero : settings.AbsentActuals);
        Missing = locales - forecast.Count;
        MissingActuals = CountMissingActuals(forecast, actuals);
        if (settings.CommonLocales)
        {
            CommonLocales.Apply(shard, cell, settings, _forecast);
        }

        var (forecastIsUnknown, actualIsUnknown) = (IsAllUnknown(_forecast), IsAllUnknown(_actual));
        LeaveOutUnknownAndClip();
        Known = locales - Unknown;
        if (geography.SubPeriods is { } steps)
        {
            DiscountIdle(forecast, actuals, geography.Locales.Count, steps.Count, settings);
        }

        // Rows that are all unknown can hide all the actual demand, though a locale with no row is left. That is no zero actual.
        forecastIsUnknown |= ActualTotal == 0 && Withheld > 0 && IsAllUnknown(forecast.Values);
        Status =
            group.Actuals is null ? CellStatus.NoActuals
            : actualIsUnknown ? CellStatus.UnknownActual
            : forecastIsUnknown ? CellStatus.UnknownForecast
            : ActualTotal == 0 ? CellStatus.ZeroActual
            : ForecastTotal == 0 ? CellStatus.ZeroForecast
            : CellStatus.Scored;
    }

    /// <summary>Leaves only some locales in <see cref="Forecast"/> and <see cref="Actual"/>. They ascend, and hold all the demand.</summary>
    public void Keep(ReadOnlySpan<int> locales)
    {
        for (_count = 0; _count < locales.Length; _count++)
        {
            (_forecast[_count], _actual[_count]) = (_forecast[locales[_count]], _actual[locales[_count]]);
        }
    }

    private static void Spread(DemandRows rows, ref double[] dense, int locales, AbsentRule? absent)
    {
        Array.Resize(ref dense, locales);
        if (rows.Count == locales)
        {
            rows.Values.CopyTo(dense);
            return;
        }

        dense.AsSpan().Fill(absent == AbsentRule.Unknown ? double.NaN : 0);
        for (var row = 0; row < rows.Count; row++)
        {
            dense[rows.Locales[row]] = rows.Values[row];
        }
    }

    /// <summary>
    /// A step with no row on either side, such as the 31st of April, is no part of the cell, so nothing in it is counted.
    /// </summary>
    private void DiscountIdle(DemandRows forecast, DemandRows actuals, int locales, int steps, ScoreSettings settings)
    {
        var isUsed = new bool[steps];
        foreach (var place in (ushort[])[.. forecast.Locales, .. actuals.Locales])
        {
            isUsed[place / locales] = true;
        }

        var idle = locales * isUsed.AsSpan().Count(false);
        var isUnknown =
            settings.AbsentForecasts == AbsentRule.Unknown || (actuals.Count > 0 && settings.AbsentActuals == AbsentRule.Unknown);
        (Missing, Unknown, Known) = (Missing - idle, Unknown - (isUnknown ? idle : 0), Known - (isUnknown ? 0 : idle));
    }

    private static bool IsAllUnknown(ReadOnlySpan<double> values) => values is [double.NaN, ..] && TensorPrimitives.IsNaNAll(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountMissingActuals(DemandRows forecast, DemandRows actuals)
    {
        var count = 0;
        foreach (var value in forecast.Values)
        {
            count += value > 0 ? 1 : 0;
        }

        foreach (var locale in actuals.Locales)
        {
            count -= _forecast[locale] > 0 ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeaveOutUnknownAndClip()
    {
        double forecastTotal = 0,
            actualTotal = 0,
            withheld = 0;
        var (unknown, clipped, set) = (0, 0, 0UL);
        Span<double> forecast = _forecast,
            actual = _actual;
        for (var locale = 0; locale < forecast.Length; locale++)
        {
            var (f, a) = (forecast[locale], actual[locale]);
            if (!(f >= 0 & a >= 0))
            {
                if (double.IsNaN(f) || double.IsNaN(a))
                {
                    unknown++;
                    set = (set + (ulong)locale + 1) * 0x9e3779b97f4a7c15;
                    withheld += a > 0 ? a : 0;
                    f = a = 0;
                }

                clipped += (f < 0 ? 1 : 0) + (a < 0 ? 1 : 0);
                (forecast[locale], actual[locale]) = (f, a) = (Math.Max(f, 0), Math.Max(a, 0));
            }

            forecastTotal += f;
            actualTotal += a;
        }

        (ForecastTotal, ActualTotal, Withheld) = (forecastTotal, actualTotal, withheld);
        (Unknown, UnknownSet, Clipped) = (unknown, set >> 16, clipped);
    }
}
