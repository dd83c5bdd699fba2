using GotEval.Contracts;
using GotEval.Scoring.Comparing;
using static GotEval.Reports.Markup.Words;

namespace GotEval.Reports.Page;

/// <summary>What the run shows, in plain words. It claims a winner only where the interval supports one.</summary>
internal sealed class Finding
{
    private const int MostNamed = 3;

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
            AddWins(page.Horizons, "Horizons", "at", "first", names => $"horizon{(names.Count > 1 ? "s" : "")} {List(names, MostNamed)}");
            AddWins(page.Groups, "Groups", "in", "largest", names => List(names, MostNamed));
        }
        else
        {
            Lead = $"No two of them scored the same product, period and horizon on the same locales. With {Model(best.Model)}, {moved}.";
        }

        if (page.Examined is { Scored: > 0 } examined)
        {
            Points.AddRange(new ErrorFinding(page, examined.Model).Points());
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
            by == RankMeasure.Wape
                ? "On the cells that both forecast, by WAPE"
                : $"On the {Count(pair.Sums.Cells, "cell")} that both scored{(by == RankMeasure.Got ? "" : $", by {NameOf(by, _page.Run)}")}";
        var (better, worse) = by is RankMeasure.Got or RankMeasure.Emd ? ("closer", "further off") : ("lower", "higher");
        if (pair.OrderBy(by) == 0)
        {
            return $"{shared}, it ties with {Model(pair.Rival)}.";
        }

        Func<double?, string> bare = value => by == RankMeasure.Wape ? Number(100 * value) : Number(value),
            full = value => by == RankMeasure.Wape ? $"{bare(value)} points" : _page.Ranked(value);
        var difference = pair.By(by);
        var ahead = difference.Amount < 0;
        var share = difference.Skill is { } skill && by != RankMeasure.Wape ? $" ({Percent(Math.Abs(skill))})" : "";
        var gap =
            $"{shared}, it is {full(ahead ? -difference.Amount : difference.Amount)}{share} {(ahead ? better : worse)} "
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

        var shared =
            _page.Judgement.Own(best.Model) is var own && _page.Rows.All(row => row.Own.Cells == own.Cells && row.Own.Scored == own.Scored)
                ? ""
                : "On the cells that the models share, ";
        if (best.WapeRank != 1 && _page.Ranking.FirstOrDefault(standing => standing.WapeRank == 1) is { } other)
        {
            Points.Add(
                new(
                    "WAPE disagrees",
                    $"{shared}WAPE would choose {Model(other.Model)}. It counts errors of volume too, and misplaced units however near they are."
                )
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

    /// <summary>It speaks only of the parts that were judged.</summary>
    private void AddWins(PartLeads? parts, string topic, string at, string chosen, Func<List<string>, string> named)
    {
        if (parts is not { Judged.Count: > 0 })
        {
            return;
        }

        var wins = parts.Judged.Where(part => part.Lead.IsClear).GroupBy(part => part.Lead.Best!.Model, part => part.Name).ToList();
        var (unnamed, unclear) = (wins.Skip(MostNamed).Sum(won => won.Count()), parts.Judged.Where(part => !part.Lead.IsClear).ToList());
        var others = unclear.FindAll(part => part.Lead.Best is { Rank: not null } first && first.Model != _page.Judgement.Lead.Best!.Model);
        var isCut = parts.Judged.Count < parts.Count;
        string?[] sentences =
        [
            parts == _page.Groups && _page.Ledger.Horizons.Count > 1 ? "This is over all horizons together." : null,
            isCut ? $"This is of the {chosen} {Count(parts.Judged.Count)} of {Count(parts.Count, parts.Noun)}." : null,
            .. wins.Take(MostNamed).Select(won => $"{Model(won.Key)} clearly wins {at} {named([.. won])}."),
            unnamed > 0 ? $"Other models clearly win {at} {Count(unnamed, $"other {parts.Noun}")}." : null,
            wins.Count == 0 ? $"No model clearly wins {at} any {(isCut ? "of those" : parts.Noun)}."
            : unclear.Count > 0 ? $"No lead is clear {at} {Count(unclear.Count, $"other {parts.Noun}")}."
            : null,
            others.GroupBy(part => part.Lead.Best!.Model, part => part.Name).ToList() is [var only]
                ? $"{Model(only.Key)} ranks first {at} {named([.. only])}."
                : null,
        ];
        Points.Add(new(topic, string.Join(' ', sentences.OfType<string>())));
    }
}
