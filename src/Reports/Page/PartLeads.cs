using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Page;

/// <summary>Which model leads in each part of a run: each group of products, or each horizon.</summary>
/// <param name="Noun">What a part is called.</param>
/// <param name="Count">The parts that have a score.</param>
/// <param name="Judged">Those of them that were looked at, in order.</param>
internal sealed record PartLeads(string Noun, int Count, IReadOnlyList<PartLead> Judged)
{
    /// <summary>Each verdict resamples, so thousands of them would take minutes.</summary>
    private const int MostJudged = 200;

    /// <summary>The largest first.</summary>
    public static PartLeads OfGroups(Judgement judgement)
    {
        var scored = judgement
            .Ledger.Groups.Where(group => group.Arena.ScoredByAny > 0)
            .OrderByDescending(group => group.Arena.Demand)
            .ToList();
        return new(
            "group",
            scored.Count,
            [.. scored.Take(MostJudged).Select(group => LeadOf(judgement, group.Group, group.Arena, judgement.LeadIn(group.Arena)))]
        );
    }

    public static PartLeads OfHorizons(Judgement judgement) =>
        new(
            "horizon",
            judgement.HorizonLeads.Count,
            [
                .. judgement
                    .HorizonLeads.Take(MostJudged)
                    .Select(one => LeadOf(judgement, one.Horizon, judgement.Ledger.At(one.Horizon), one.Lead)),
            ]
        );

    private static PartLead LeadOf(Judgement judgement, string name, Arena arena, Lead lead) =>
        new(
            name.Length > 0 ? Words.Isolated(Words.Name(name)) : "(none)",
            arena.Demand / judgement.Ledger.Overall.Demand,
            lead,
            arena.OwnOf(judgement.Ledger.Models.IndexOf(lead.Best!.Model)).Model
        );
}

/// <summary>A part, its share of the demand, its leader, and the leader's sums there.</summary>
internal sealed record PartLead(string Name, double Share, Lead Lead, SideSums Best);
