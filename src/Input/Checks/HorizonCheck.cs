using GotEval.Contracts;
using GotEval.Input.Formats;
using GotEval.Input.Keys;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Checks;

/// <summary>
/// Warns when cutoffs drift against their periods, so that forecasts of one kind get horizons of their own and never meet.
/// </summary>
internal static class HorizonCheck
{
    public static void Run(DemandKeys keys, ReadContext context)
    {
        var options = context.Calendar;
        var slices = keys.Keyed.Where(keyed => !keyed.IsLeftOut && keyed.Slice is { Cutoff: >= 0, IsActual: false }).ToList();
        if (options.HorizonStep is not null && slices.Count == 0 && keys.Slices.Any(slice => !slice.IsActual))
        {
            context.Note(
                "--horizon-step changed nothing, since no horizon comes from a cutoff. Name that column with --column cutoff=NAME."
            );
        }

        if (
            options.HorizonStep is not null
            || Cadence.Of(slices.Select(keyed => keyed.Slice.Label), options.WeekStart) is not { } periods
            || (options.Pool is not null && periods.Step != options.Pool)
            || Cadence.Of(slices.Select(CutoffOf), options.WeekStart) is not { Times.Length: > 1 }
        )
        {
            return;
        }

        HorizonStep? step = periods.Step switch
        {
            PeriodStep.Hour => null,
            PeriodStep.Day => HorizonStep.Day,
            PeriodStep.Week => HorizonStep.Week,
            null => slices.DistinctBy(keyed => keyed.Series.Model).Count() > 1 ? HorizonStep.Week : null,
            _ => HorizonStep.Month,
        };
        var forecasts = slices.Select(keyed => (keyed.Series, Period: keyed.Slice.Label, Cutoff: CutoffOf(keyed))).Distinct().ToList();
        var timeline = new Timeline(
            forecasts.SelectMany(forecast => new[] { forecast.Period, forecast.Cutoff }),
            options with
            {
                HorizonStep = step,
            }
        );
        var stepped = forecasts.ConvertAll(forecast =>
            (forecast.Series.Model, forecast.Period, Horizon: timeline.Steps(forecast.Cutoff, forecast.Period))
        );
        var horizons = forecasts.Select(forecast => forecast.Series.Horizon).Distinct().ToList();

        // Forecasts made on several days of one week for the same period are apart for a reason.
        if (
            step is not null
            && stepped.Distinct().Count() == forecasts.Count
            && stepped.DistinctBy(forecast => forecast.Horizon).Count() < horizons.Count
        )
        {
            var unit = step.Value.ToString().ToLowerInvariant();
            slices[0]
                .Slice.File.Note(
                    $"its cutoffs fall at different points of the {unit}, "
                        + $"so like forecasts have different horizons ({Wording.List(horizons, 4)}). "
                        + $"To count in {unit}s, give --horizon-step {unit}."
                );
        }
    }

    private static string CutoffOf(KeyedSlice keyed) => keyed.Slice.CutoffLabel!;
}
