using GotEval.Reports.Analysis;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Measures;
using static GotEval.Reports.Markup.Words;

namespace GotEval.Reports.Page;

/// <summary>What the run shows, in plain words. It claims a winner only where the interval supports one.</summary>
internal sealed class Finding
{
    private readonly PageContent _page;

    public Finding(PageContent page)
    {
        _page = page;
        var scored = page.Ranking.Where(standing => standing.Own.Scored > 0).ToList();
        if (scored is not [var best, ..])
        {
            (Headline, Lead) = (
                "No cell could be scored",
                "A cell needs a forecast and actual demand for the same product and period. The data problems below say what was missing."
            );
            return;
        }

        var moved = $"the average unit of demand must be moved {page.Distance(best.Own.Score)} from where it was forecast";
        if (scored.Count == 1)
        {
            Headline = $"{Model(best.Model)} puts demand {page.Distance(best.Own.Score)} from where it occurred";
            Lead = $"Over {Count(best.Own.Scored, "scored cell")}, {moved}. A cell is one product in one period, over all locales.";
        }
        else if (best.Rank is null)
        {
            (Headline, Lead) = (
                "The models cannot be compared",
                $"No two of them scored the same product, period and horizon. With {Model(best.Model)}, {moved}."
            );
        }
        else
        {
            var rivals = scored
                .Skip(1)
                .Select(rival => page.Compare(best.Model, rival.Model))
                .Where(pair => pair.Sums.Cells > 0)
                .Take(page.Rows.Count)
                .ToList();
            var closest = rivals.Find(pair => pair.Verdict != Verdict.Better) ?? rivals[0];
            Headline = HeadlineOf(closest, metAll: rivals.Count >= Math.Min(scored.Count - 1, page.Rows.Count));
            Lead = $"With {Model(best.Model)}, {moved}. {Against(rivals[0])}{(closest == rivals[0] ? "" : " " + Against(closest))}";
            AddRankings(best, [rivals[0].Rival, closest.Rival]);
        }

        if (page is { Examined: { } examined, Places: { } places })
        {
            AddErrors(examined, places.Flows);
        }
    }

    public string Headline { get; }

    public string Lead { get; }

    /// <summary>Further findings, each under a word or two.</summary>
    public List<KeyValuePair<string, string>> Points { get; } = [];

    private static string HeadlineOf(Comparison closest, bool metAll) =>
        closest.Verdict switch
        {
            Verdict.Better when metAll => $"{Model(closest.Model)} puts demand closest to where it occurred",
            Verdict.Better => $"{Model(closest.Model)} beats the models that it can be compared with",
            Verdict.Tied => $"{Model(closest.Model)} and {Model(closest.Rival)} score the same",
            Verdict.TooLittleData => $"{Model(closest.Model)} leads, on too little data to be sure",
            _ when closest.Difference > 0 =>
                $"{Model(closest.Model)} ranks first, but trails {Model(closest.Rival)} where both were scored",
            _ => $"{Model(closest.Model)} leads, but its edge over {Model(closest.Rival)} could be chance",
        };

    private string Against(Comparison pair)
    {
        var shared = $"On the {Count(pair.Sums.Cells, "cell")} that both scored";
        if (pair.Verdict == Verdict.Tied)
        {
            return $"{shared}, it ties with {Model(pair.Rival)}.";
        }

        var ahead = pair.Difference < 0;
        var share = pair.Skill is { } skill ? $" ({Percent(Math.Abs(skill))})" : "";
        var gap =
            $"{shared}, it is {_page.Distance(Math.Abs(pair.Sums.Difference))}{share} {(ahead ? "closer" : "further off")} than "
            + $"{Model(pair.Rival)}";
        if (pair.Interval is not { } interval)
        {
            return $"{gap}. Telling that from chance takes at least {BlockBootstrap.FewestUnits} periods or products.";
        }

        var (low, high) = ahead ? (-interval.High, -interval.Low) : (interval.Low, interval.High);
        return $"{gap}; the 95% interval, {Number(low)} to {_page.Distance(high)}, "
            + $"{(pair.Verdict == Verdict.Unclear ? "includes" : "excludes")} zero.";
    }

    private void AddRankings(Standing best, string[] mentioned)
    {
        if (
            _page.Baseline != best.Model
            && !mentioned.Contains(_page.Baseline)
            && _page.Compare(best.Model, _page.Baseline) is { Sums.Cells: > 0 } pair
        )
        {
            Points.Add(new("Baseline", Against(pair)));
        }

        if (best.WapeRank != 1 && _page.Ranking.FirstOrDefault(standing => standing.WapeRank == 1) is { } other)
        {
            Points.Add(
                new("WAPE disagrees", $"WAPE would choose {Model(other.Model)}. It counts the units that are misplaced, but not how far.")
            );
        }

        if (best.Coverage < 0.9)
        {
            Points.Add(
                new(
                    "Coverage",
                    $"{Model(best.Model)} was scored on only {Percent(best.Coverage)} of the cells. Its rank says nothing about the rest."
                )
            );
        }
    }

    private void AddErrors(Standing examined, Flows flows)
    {
        var (name, own) = (examined.Model.Length > 0 ? Model(examined.Model) : "the forecast", examined.Own);
        var (bias, wape) = (own.Of(Bias.Overall) ?? 0, own.Of(Wape.Overall));
        if (flows.Locales.Where(locale => locale.Cost > 0).Take(3).ToList() is { Count: > 0 } costly)
        {
            var leading = flows.Locales.Take(10).Where(locale => locale.Cost > 0).ToList();
            Points.Add(
                new(
                    "Where",
                    $"For {name}, {Percent(flows.ShareOf(costly.Sum(locale => locale.Cost)))} of the cost of moving demand falls on "
                        + $"{List(costly.Select(Place))}."
                        + Advice("too much", leading.FindAll(locale => locale.Lean == Lean.Surplus))
                        + Advice("too little", leading.FindAll(locale => locale.Lean == Lean.Deficit))
                )
            );
        }

        Points.Add(
            new(
                "Volume",
                (
                    Math.Abs(bias) < 0.0005
                        ? "Its total matches the actual total"
                        : $"Its total is {Percent(Math.Abs(bias))} too {(bias > 0 ? "high" : "low")}"
                ) + $", and its WAPE is {Percent(wape)}. {_page.Metric} judges only where demand is put, not how much."
            )
        );
        Points.AddRange(
            _page.Measures.Measures.Select(measure => measure.Finding(own.Rows, _page.Distance)).OfType<KeyValuePair<string, string>>()
        );
    }

    private string Place(LocaleFlow locale) =>
        (_page.Geography.Locales.All(one => one.Name is null) && locale.Locale.Id.All(char.IsDigit) ? "locale " : "") + Name(locale.Locale);

    private string Advice(string amount, List<LocaleFlow> locales) =>
        locales.Count > 0 ? $" It tends to put {amount} in {List(locales.Take(3).Select(Place))}." : "";
}
