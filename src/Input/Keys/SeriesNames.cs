using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>Works out the model and horizon of each slice.</summary>
internal static class SeriesNames
{
    /// <summary>The periods and cutoffs of the files that have cutoffs.</summary>
    public static IEnumerable<string> TimelineOf(Slice[] slices) =>
        slices.Where(slice => slice.Cutoff >= 0).Select(slice => slice.Periods).Distinct().SelectMany(column => column.Labels);

    public static Series[] Of(Slice[] slices, ParentRun? parent, ReadContext context)
    {
        var earlier = parent?.Periods.Select(period => period.Label) ?? context.Apart?.Timeline ?? [];
        var timeline = TimelineOf(slices).Any() ? new Timeline(TimelineOf(slices).Concat(earlier), context.Calendar) : null;
        var reported = new HashSet<FileReading>();
        return Array.ConvertAll(slices, slice =>
        {
            var model = slice.Model is null ? null : FieldText.Compose(slice.Model);
            try
            {
                var horizon = slice.Cutoff >= 0 && !TotalLabel.Is(slice.Label) ? FromCutoff(slice, timeline!) : Plain(slice.Horizon);
                return parent is null || slice.IsActual
                    ? new Series(model ?? "", horizon ?? "")
                    : Complete(model, horizon, parent, slice.File);
            }
            catch (InputException problem) when (!reported.Add(slice.File) || context.Problems.TryAdd(problem))
            {
                // Validation goes on, with the cutoff to tell the horizons apart.
                return new Series(model ?? "", slice.Cutoff >= 0 ? slice.Periods.Labels[slice.Cutoff] : "");
            }
        });
    }

    /// <summary>A horizon is the same whether a program wrote <c>1</c> or <c>1.0</c>.</summary>
    private static string? Plain(string? horizon) =>
        horizon is null ? null
        : NumberText.IsUnknown(horizon) ? ""
        : FieldText.WholeNumber(horizon) ?? FieldText.Compose(horizon);

    private static string FromCutoff(Slice slice, Timeline timeline) =>
        timeline.Steps(slice.Periods.Labels[slice.Cutoff], slice.Periods.Labels[slice.Period])?.ToString(CultureInfo.InvariantCulture)
        ?? throw slice.Periods.Error(
            slice.Cutoff,
            $"and the period {slice.Periods.Cite(slice.Period)} must both be dates or whole numbers to give a horizon. "
                + $"Correct them, or add a horizon column."
        );

    /// <summary>A correction may leave out its model or horizon where the run has only one that it could be.</summary>
    private static Series Complete(string? model, string? horizon, ParentRun parent, FileReading file)
    {
        if (string.IsNullOrEmpty(model))
        {
            model = Only(parent.Series.Select(series => series.Model), "model", file);
        }

        if (string.IsNullOrEmpty(horizon))
        {
            var ofModel = parent.Series.Where(series => series.Model == model).ToList();
            horizon = Only((ofModel.Count > 0 ? ofModel : parent.Series).Select(series => series.Horizon), "horizon", file);
        }

        return new Series(model, horizon);
    }

    private static string Only(IEnumerable<string> names, string role, FileReading file) =>
        names.Distinct().ToList() switch
        {
            [var only] => only,
            var all when all.Count == 0 || all.Contains("") => "",
            var all => throw file.Error(
                $"these forecasts name no {role}, but the run has {Wording.List(all, 5)}. Add a {role} column that says which they correct."
            ),
        };
}
