using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Terminal;

/// <summary>What the commands say of scorecards.</summary>
internal static class ScorecardText
{
    private const int MostRows = 10;

    public static void PrintList(IReadOnlyList<ScorecardInfo> cards)
    {
        TextTable.Print(
            ["Scorecard", "Last night", "State", "Alerts", "From", "To", "Periods", "Corrected rows"],
            cards.Select(card =>
                new[]
                {
                    card.Name,
                    card.LastNight is { } night ? Period.Of(night.Date).Label : "-",
                    card.Error is not null ? "unreadable"
                    : card.LastNight is { } last ? Json.NameOf(last.State)
                    : "-",
                    card.Alerts.Count > 0 ? string.Join(" ", card.Alerts.Select(alert => Json.NameOf(alert.Kind)).Distinct()) : "-",
                    card.FirstPeriod?.Label ?? "-",
                    card.LastPeriod?.Label ?? "-",
                    $"{card.Periods:N0}",
                    $"{card.CorrectedRows:N0}",
                }
            ),
            labels: 6
        );
        foreach (var card in cards)
        {
            foreach (var text in card.Alerts.Select(alert => alert.Message).Append(card.Error).OfType<string>())
            {
                Messages.Say($"{card.Name}: {text}");
            }
        }
    }

    public static void PrintAlerts(IEnumerable<Alert> alerts)
    {
        foreach (var alert in alerts)
        {
            Messages.Say($"alert: {Json.NameOf(alert.Kind)}: {alert.Message}");
        }
    }

    public static void PrintCorrections(IReadOnlyList<CorrectedRow> rows)
    {
        TextTable.Print(
            ["Corrected (UTC)", "Period", "Product", "Locale", "Row", "Holds", "From", "To"],
            rows.Take(MostRows)
                .Select(row =>
                    new[]
                    {
                        $"{row.Made.UtcDateTime:yyyy-MM-dd HH:mm}",
                        row.Period.Label,
                        row.Product,
                        row.Locale,
                        row.Series is { } series ? ClosingTables.NameOf(series) : "actual",
                        row.Ended is null ? "yes" : "no",
                        ValueOf(row.Was),
                        ValueOf(row.Value),
                    }
                ),
            labels: 6
        );
        if (rows.Count > MostRows)
        {
            Console.WriteLine(
                $"And {Wording.Count(rows.Count - MostRows, "more row")}. `goteval scorecard` writes them all to corrections.csv."
            );
        }
    }

    private static string ValueOf(double? value) =>
        value switch
        {
            null => "no row",
            double.NaN => "unknown",
            { } known => Wording.Value(known),
        };
}
