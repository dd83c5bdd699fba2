using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Page;

/// <summary>Which model leads in each group of products.</summary>
internal sealed class GroupLeads
{
    private const int MostShown = 25;

    public GroupLeads(Judgement judgement)
    {
        var all = judgement.Ledger.Overall.Demand;
        var scored = judgement
            .Ledger.Groups.Where(group => group.Arena.ScoredByAny > 0)
            .OrderByDescending(group => group.Arena.Demand)
            .ToList();
        Count = scored.Count;
        Shown = [.. scored.Take(MostShown).Select(group => LeadOf(group.Group, group.Arena))];

        GroupLead LeadOf(string name, Arena arena)
        {
            var lead = judgement.LeadIn(arena);
            return new GroupLead(name, arena.Demand / all, lead, arena.OwnOf(judgement.Ledger.Models.IndexOf(lead.Best!.Model)).Model);
        }
    }

    /// <summary>The groups that have a score.</summary>
    public int Count { get; }

    /// <summary>The largest of them, the largest first.</summary>
    public IReadOnlyList<GroupLead> Shown { get; }

    public static string NameOf(GroupLead group) => group.Name.Length > 0 ? Words.Label(group.Name) : "(none)";
}

/// <summary>A group, its share of the demand, its leader, and the leader's sums there.</summary>
internal sealed record GroupLead(string Name, double Share, Lead Lead, SideSums Best);
