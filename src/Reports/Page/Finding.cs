using GotEval.Contracts;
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
        Headline = page.Verdict.Sentence;
        var lead = page.Judgement.Lead;
        if (lead.Best is not { } best)
        {
            Lead =
                "A cell needs a forecast and actual demand for the same product and period. The data problems below say what was missing.";
            return;
        }

        var moved =
            $"the average unit of demand must be moved {page.Distance(page.Judgement.Own(best.Model).Score)} "
            + $"from {Where(page.Run)} it was forecast";
        if (lead.Rivals is [])
        {
            Lead = $"Over {Count(best.Scored, "scored cell")}, {moved}. A cell is one product in one period, over all locales.";
        }
        else if (lead.Rivals.FindAll(pair => pair.Sums.Cells > 0) is [var next, ..])
        {
            var closest = lead.Unbeaten is { Sums.Cells: > 0 } unbeaten ? unbeaten : next;
            Lead = $"With {Model(best.Model)}, {moved}. {Against(next)}{(closest == next ? "" : " " + Against(closest))}";
            AddRankings(best, [next.Rival, closest.Rival]);
            AddGroups();
        }
        else
        {
            Lead = $"No two of them scored the same product, period and horizon on the same locales. With {Model(best.Model)}, {moved}.";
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

    /// <summary>By the measure that ranks the models.</summary>
    private string Against(Comparison pair)
    {
        var by = _page.Judgement.RankBy;
        var shared =
            $"On the {Count(pair.Sums.Cells, "cell")} that both scored{(by == RankMeasure.Got ? "" : $", by {NameOf(by, _page.Run)}")}";
        if (pair.OrderBy(by) == 0)
        {
            return $"{shared}, it ties with {Model(pair.Rival)}.";
        }

        Func<double?, string> bare = by == RankMeasure.Wape ? Percent : value => Number(value),
            full = by == RankMeasure.Wape ? Percent : _page.Distance;
        var difference = pair.By(by);
        var ahead = difference.Amount < 0;
        var share = difference.Skill is { } skill && by != RankMeasure.Wape ? $" ({Percent(Math.Abs(skill))})" : "";
        var gap =
            $"{shared}, it is {full(ahead ? -difference.Amount : difference.Amount)}{share} {(ahead ? "closer" : "further off")} "
            + $"than {Model(pair.Rival)}";
        if (difference.Low is null)
        {
            return $"{gap}. Telling that from chance takes at least {BlockBootstrap.FewestUnits} periods or products.";
        }

        var (low, high) = ahead ? (-difference.High, -difference.Low) : (difference.Low, difference.High);
        return $"{gap}; the 95% interval, {bare(low)} to {full(high)}, {(low > 0 ? "excludes" : "includes")} zero.";
    }

    private void AddRankings(Standing best, string[] mentioned)
    {
        if (
            _page.Baseline != best.Model
            && !mentioned.Contains(_page.Baseline)
            && _page.Judgement.Compare(best.Model, _page.Baseline) is { Sums.Cells: > 0 } pair
        )
        {
            Points.Add(new("Baseline", Against(pair)));
        }

        if (best.EnergyRank != 1 && _page.Ranking.FirstOrDefault(standing => standing.EnergyRank == 1) is { } proper)
        {
            Points.Add(
                new("Energy disagrees", $"Energy would choose {Model(proper.Model)}. It is the measure to trust where few units sell.")
            );
        }

        if (best.WapeRank != 1 && _page.Ranking.FirstOrDefault(standing => standing.WapeRank == 1) is { } other)
        {
            Points.Add(
                new("WAPE disagrees", $"WAPE would choose {Model(other.Model)}. It counts the units that are misplaced, but not how far.")
            );
        }

        if (_page.Judgement.CoverageOf(best.Model) is < 0.9 and var coverage)
        {
            Points.Add(
                new(
                    "Coverage",
                    $"{Model(best.Model)} was scored on only {Percent(coverage)} of the demand. " + "Its rank says nothing about the rest."
                )
            );
        }
    }

    private void AddGroups()
    {
        var wins = _page
            .Groups?.Shown.Where(group => group.Lead.IsClear)
            .GroupBy(group => group.Lead.Best!.Model, GroupLeads.NameOf)
            .Take(3)
            .ToList();
        if (wins is not null)
        {
            Points.Add(new("Groups", wins.Count == 0 ? "No model clearly wins in any group." : string.Join(' ', wins.Select(WinsOf))));
        }

        static string WinsOf(IGrouping<string, string> groups) =>
            $"{Model(groups.Key)} clearly wins in {List(groups.Count() > 4 ? [.. groups.Take(3), $"{groups.Count() - 3} more"] : groups)}.";
    }

    private void AddErrors(Standing examined, Flows flows)
    {
        var (name, own) = (examined.Model.Length > 0 ? Model(examined.Model) : "the forecast", _page.Judgement.Own(examined.Model));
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
                ) + $", and its WAPE is {Percent(wape)}. {_page.Metric} judges only {Where(_page.Run)} demand is put, not how much."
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
