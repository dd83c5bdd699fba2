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
            PrintAlerts(card.Alerts, card.Name);
            if (card.Error is { } error)
            {
                Messages.Say($"{card.Name}: {error}");
            }
        }
    }

    public static string NameOf(Alert alert) => $"{Json.NameOf(alert.Kind)} of {Period.Of(alert.Date)}";

    /// <summary>The newest in full, each with what settles it.</summary>
    public static void PrintAlerts(IEnumerable<Alert> alerts, string heading = "alert")
    {
        var all = alerts.ToList();
        foreach (var alert in all.Take(MostRows))
        {
            Messages.Say($"{heading}: {Json.NameOf(alert.Kind)}: {alert.Message} {alert.Remedy}".TrimEnd());
        }

        if (all.Count > MostRows)
        {
            Messages.Say(
                $"{heading}: {Wording.Count(all.Count - MostRows, "older alert")} too: {string.Join(", ", all.Skip(MostRows).Select(NameOf))}."
            );
        }
    }

    public static void PrintCorrections(IReadOnlyList<CorrectedRow> rows)
    {
        TextTable.Print(
            ["Run", "Period", "Product", "Locale", "Row", "Holds", "From", "To"],
            rows.Take(MostRows)
                .Select(row =>
                    new[]
                    {
                        row.Run.ToString(),
                        row.Period.Label,
                        row.Product,
                        row.Locale,
                        row.Series is { } series ? ClosingTables.NameOf(series) : "actual",
                        row.Withdrawn ? "undone"
                        : row.Ended is null ? "yes"
                        : "no",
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
