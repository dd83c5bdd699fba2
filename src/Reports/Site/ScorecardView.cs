using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Reports.Drawing;

namespace GotEval.Reports.Site;

/// <summary>What all pages of a scorecard share: where it stands, its models and horizons, and what the reader has chosen.</summary>
internal sealed record ScorecardView(Scorecard Card, ScheduleInfo? Schedule)
{
    public ScorecardContents Contents => Card.Contents;

    public string Name => Card.Info.Name;

    /// <summary>All that it has had, by name.</summary>
    public IReadOnlyList<string> Models { get; } = [.. Card.Contents.Series.Select(series => series.Model).Distinct()];

    public IReadOnlyList<string> Horizons { get; } =
    [.. Card.Contents.Series.Select(series => series.Horizon).Distinct().Order(Comparer<string>.Create(LabelOrder.Compare))];

    public Selection Selection
    {
        get;
        init =>
            field = value with
            {
                Model = Named(value.Model, Models),
                Horizon = Named(value.Horizon, Horizons),
                Period = Selection.Given(value.Period),
                From = Selection.Given(value.From),
                To = Selection.Given(value.To),
            };
    } = new();

    /// <summary>The period to look into. The end of the trend stands in for it.</summary>
    public string? TypedPeriod => Selection.Period ?? Selection.To;

    /// <summary>Those that stand, with their current figures, and then the past ones. Each are newest first.</summary>
    public IEnumerable<Alert> Alerts => Card.Info.Alerts.UnionBy(Card.Alerts.OrderByDescending(alert => alert.Date), alert => alert.Id);

    public static async Task<ScorecardView> OpenAsync(EvaluationClient client, string name, CancellationToken cancellationToken)
    {
        var card = await client.Scorecards.OpenAsync(name, cancellationToken);
        try
        {
            return new(card, await client.Schedules.GetAsync(name, cancellationToken));
        }
        catch (NotFoundException)
        {
            return new(card, null);
        }
    }

    /// <summary>For the pages of runs, which must open though their scorecard is damaged or gone.</summary>
    public static async Task<ScorecardView?> FindAsync(EvaluationClient client, string name, CancellationToken cancellationToken)
    {
        try
        {
            return await OpenAsync(client, name, cancellationToken);
        }
        catch (Exception error) when (error is NotFoundException or StoreException)
        {
            return null;
        }
    }

    /// <summary>It goes by all the scorecard's models, so that no choice of range, horizon or product changes it.</summary>
    public LinePen PenOf(string model) => LineChart.PenAt(Models.TakeWhile(other => other != model).Count());

    public bool IsSelected(Series series) => series.Matches(Selection.Model, Selection.Horizon);

    /// <summary>The selection with this model and horizon in it.</summary>
    public Selection Select(Series series) =>
        Selection with
        {
            Model = Named(series.Model, Models),
            Horizon = Named(series.Horizon, Horizons),
        };

    /// <summary>Only the model and horizon, if they exist. A typing error must not follow the reader to other pages.</summary>
    public Selection KnownSelection() =>
        new(Models.FirstOrDefault(model => model == Selection.Model), Horizons.FirstOrDefault(horizon => horizon == Selection.Horizon));

    /// <exception cref="NotFoundException">The scorecard has never had the selected model or horizon.</exception>
    public void RequireSelection()
    {
        Require("model", Selection.Model, Models);
        Require("horizon", Selection.Horizon, Horizons);

        void Require(string noun, string? chosen, IReadOnlyList<string> known)
        {
            if (chosen is not null && !known.Contains(chosen))
            {
                throw new NotFoundException(
                    $"Scorecard '{Name}' has no such {noun} as {Wording.Quote(chosen)}. "
                        + (known is [] or [""] ? "Its forecasts name none." : $"It has {Wording.List(known)}.")
                );
            }
        }
    }

    /// <summary>The place of the last period up to the one to look into, or of the very last. It is -1 if the scorecard has none.</summary>
    /// <exception cref="BadInputException">The period cannot be read, or the scorecard starts later.</exception>
    public int IndexOfPeriod()
    {
        var index = Card.Periods.Count(Card.ResolveRange(null, TypedPeriod).Covers) - 1;
        return index >= 0 || Card.Periods.Count == 0
            ? index
            : throw new NotFoundException($"Scorecard '{Name}' has no scores up to '{TypedPeriod}'. They start in {Card.Periods[0]}.");
    }

    /// <summary>The period that was asked for, if it has no scores and an earlier one is shown in its place.</summary>
    public string? AbsentPeriod() =>
        TypedPeriod is { } typed && Card.Periods.Count > 0 && !Card.Periods.Any(Card.ResolveRange(typed, typed).Covers) ? typed : null;

    /// <summary>The page with the cause of an alert. Null where scores cannot tell it, or those scores have been removed.</summary>
    public string? CauseOf(Alert alert) =>
        alert
            is {
                Kind: AlertKind.WorseThanUsual or AlertKind.AboveThreshold or AlertKind.FewForecasts or AlertKind.FewActuals,
                Period: { } period
            }
        && Card.Periods.Contains(period)
        && Contents.Series.Any(series => IsAbout(alert, series))
            ? Links.Worse(Name).With(new Selection(Named(alert.Model, Models), Named(alert.Horizon, Horizons), period.Label))
            : null;

    /// <summary>An alert that names no model, or no horizon, is about all.</summary>
    public static bool IsAbout(Alert alert, Series series) => series.Matches(alert.Model, alert.Horizon);

    /// <summary>An empty name is a choice only where it is one among others.</summary>
    private static string? Named(string? name, IReadOnlyList<string> all) =>
        name is "" && (all.Count < 2 || !all.Contains("")) ? null : name;
}
