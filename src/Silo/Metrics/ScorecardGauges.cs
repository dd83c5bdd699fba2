using System.Diagnostics.Metrics;
using GotEval.Contracts;
using GotEval.Scoring;
using GotEval.Scoring.Measures;
using GotEval.Storage.Formats;

namespace GotEval.Silo.Metrics;

/// <summary>The gauges of each scorecard. A figure that is not defined has no series, rather than a zero.</summary>
internal static class ScorecardGauges
{
    public static void AddTo(Meter meter, Func<IReadOnlyList<ScorecardReading>> cards)
    {
        Add("alert", "Whether an alert of this kind stands now.", card =>
            Enum.GetValues<AlertKind>()
                .Select(kind => Of(card, card.Info.Alerts.Any(alert => alert.Kind == kind) ? 1 : 0, ("alert", Json.NameOf(kind))))
        );
        Add("readable", "Whether the scorecard could be read.", card => [Of(card, card.Info.Error is null ? 1 : 0)]);
        Add("last_completed_timestamp_seconds", "When a night last completed. A correction is no night.", card =>
            card.Completed is { } time ? [Of(card, time.ToUnixTimeSeconds())] : []
        );
        AddBySeries("score", "The last period's weighted GOT, or whichever distance its solver computes.", row => row.Headline);
        AddBySeries("energy", "The last period's weighted energy.", row => row.EnergyWeighted);
        AddBySeries("wape_ratio", "The last period's WAPE.", row => row.Wape);
        AddBySeries("bias_ratio", "The last period's bias.", row => row.Bias);
        AddBySeries("coverage_ratio", "The share of the last period's demand that its scores cover.", Coverage.Of);
        AddBySeries("scored_cells", "The last period's cells that have a score.", row => row.Scored);

        void Add(string name, string about, Func<ScorecardReading, IEnumerable<Measurement<double>>> measure) =>
            meter.CreateObservableGauge($"goteval.scorecard.{name}", () => cards().SelectMany(measure), description: about);

        void AddBySeries(string name, string about, Func<Aggregate, double?> figure) =>
            Add(name, about, card =>
                card.Latest.Where(row => figure(row) is not null)
                    .Select(row => Of(card, figure(row).GetValueOrDefault(), ("model", row.Series.Model), ("horizon", row.Series.Horizon)))
            );
    }

    private static Measurement<double> Of(ScorecardReading card, double value, params (string Name, string Value)[] labels) =>
        new(
            value,
            labels.Append((Name: "scorecard", Value: card.Info.Name)).Select(label => KeyValuePair.Create(label.Name, (object?)label.Value))
        );
}
