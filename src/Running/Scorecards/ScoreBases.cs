using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Running.Scorecards;

/// <summary>Tells where a scorecard's runs were scored in different ways, so that they are never added up unseen.</summary>
internal static class ScoreBases
{
    public static ScoreBasis Of(RunInfo run, string costs, string places) =>
        new(run.Settings, costs, places, run.Locales, run.Unit, run.CostScale, run.InputOptions.Pool ?? PoolSpan.None);

    public static string PlacesOf(Geography geography) =>
        BlobName.HashOf([
            .. Encoding.UTF8.GetBytes(
                JsonSerializer.Serialize(
                    geography.Locales.Select(locale => new
                    {
                        locale.Id,
                        // Beside a cost table, positions serve only the maps.
                        X = geography.Kind == GeographyKind.CostTable ? 0 : locale.X,
                        Y = geography.Kind == GeographyKind.CostTable ? 0 : locale.Y,
                    })
                )
            ),
            .. MemoryMarshal.AsBytes(geography.GivenCosts.Span),
            .. BitConverter.GetBytes(geography.CostPower),
            (byte)geography.Kind,
            .. Encoding.UTF8.GetBytes(geography.SubPeriods is { } steps ? JsonSerializer.Serialize(steps) : ""),
        ]);

    public static bool AreAlike(ScoreSettings a, ScoreSettings b) => Plain(a) == Plain(b);

    /// <summary>Whether their scores are on one scale. A store that opens or closes does not change that.</summary>
    public static bool ShareScale(ScoreBasis a, ScoreBasis b) => AreAlike(a.Settings, b.Settings) && (a.Unit, a.Pool) == (b.Unit, b.Pool);

    /// <returns>Null when their scores may be added up.</returns>
    public static string? Difference(ScoreBasis before, ScoreBasis after)
    {
        if (ShareScale(before, after) && before.Places == after.Places)
        {
            return null;
        }

        var (old, @new) = (FieldsOf(before), FieldsOf(after));
        var changes = @new.Where(field => old[field.Key] != field.Value)
            .Select(field => $"{field.Key} from {old[field.Key]} to {field.Value}");
        return string.Join(", ", before.Places == after.Places ? changes : changes.Append("other locales or costs"));
    }

    /// <summary>The newest holder's basis stands for a period.</summary>
    public static ScoreBasis BasisOf(this StoredScorecard card, PeriodEntry period) =>
        card.Bases[period.Holders.MaxBy(holder => holder.Origin, NightLog.ByAge)!.Basis];

    /// <summary>Spans overlap in a period whose products were not all scored alike.</summary>
    public static List<SettingsSpan> SpansOf(this StoredScorecard card, IEnumerable<PeriodEntry> periods)
    {
        var (spans, last) = (new List<SettingsSpan>(), (ScoreBasis?)null);
        foreach (var entry in periods.OrderBy(entry => entry.Period, Period.Order))
        {
            foreach (var basis in entry.Holders.OrderBy(holder => holder.Origin, NightLog.ByAge).Select(holder => card.Bases[holder.Basis]))
            {
                var differs = last is null ? null : Difference(last, basis);
                if (last is null || differs is not null)
                {
                    spans.Add(new SettingsSpan(entry.Period, entry.Period, basis.Settings, basis.Unit, differs));
                }

                (spans[^1], last) = (spans[^1] with { Last = entry.Period }, basis);
            }
        }

        return spans;
    }

    private static ScoreSettings Plain(ScoreSettings settings) =>
        settings with
        {
            AbsentForecasts = settings.AbsentForecasts ?? AbsentRule.Zero,
            AbsentActuals = settings.AbsentActuals ?? AbsentRule.Zero,
            Unsold = settings.Unsold ?? AbsentRule.Unknown,
        };

    private static Dictionary<string, string> FieldsOf(ScoreBasis basis) =>
        JsonSerializer
            .SerializeToNode(Plain(basis.Settings), Json.Options)!
            .AsObject()
            .Select(field => (field.Key, Text: field.Value?.ToString() ?? "none"))
            .Append(("unit", basis.Unit.Length > 0 ? basis.Unit : "none"))
            .Append(("pool", Json.NameOf(basis.Pool)))
            .ToDictionary();
}
