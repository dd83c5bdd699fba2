using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>The model that ranks first, set against every other that has a score.</summary>
internal sealed class Lead(IReadOnlyList<Standing> ranking, RankMeasure by, Func<string, string, Comparison> compare)
{
    public IReadOnlyList<Standing> Ranking => ranking;

    public RankMeasure By => by;

    /// <summary>Null when nothing was scored.</summary>
    public Standing? Best { get; } = ranking.FirstOrDefault(standing => standing.Scored > 0);

    /// <summary>In order of rank.</summary>
    public List<Comparison> Rivals =>
        field ??= [.. ranking.Where(standing => standing.Scored > 0).Skip(1).Select(rival => compare(Best!.Model, rival.Model))];

    /// <summary>The first rival that it does not clearly beat. Null when it beats them all.</summary>
    public Comparison? Unbeaten => Rivals.Find(pair => pair.VerdictBy(by) != Verdict.Better);

    public bool IsClear => Rivals.Count > 0 && Unbeaten is null;
}
