using GotEval.Reports.Analysis;
using static GotEval.Reports.Markup.Words;

namespace GotEval.Reports.Site;

/// <summary>A ranked table of the groups or products behind a change in a score.</summary>
/// <param name="Id">Names it in links.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Rows">The weightiest first.</param>
/// <param name="Columns">Those after the name.</param>
/// <param name="Bar">How much of the last column's bar a row fills.</param>
internal sealed record ChangeList(
    string Id,
    string Title,
    IReadOnlyList<ChangePart> Rows,
    IReadOnlyList<ChangeColumn> Columns,
    Func<ChangePart, double> Bar
)
{
    /// <summary>A share below this fills no whole bar, even where it is the largest.</summary>
    private const double LargeShare = 0.1;

    private static readonly (Lack Lack, string Text)[] Reasons =
    [
        (Lack.NoForecast, "no forecast"),
        (Lack.ZeroForecast, "forecast as all zero"),
        (Lack.UnknownForecast, "forecast unknown"),
        (Lack.Infeasible, "cut off by forbidden lanes"),
        (Lack.Unsolved, "not solved"),
        (Lack.NoActuals, "no actuals"),
        (Lack.ZeroActuals, "actuals all zero"),
        (Lack.UnknownActuals, "actuals unknown"),
    ];

    public bool IsOfGroups { get; init; }

    public string? Note { get; init; }

    /// <summary>By what each added to the score.</summary>
    public static ChangeList OfAdded(string id, string title, IEnumerable<ChangePart> parts, ScoreChange change, string unit)
    {
        var rows = Ranked(parts, part => part.Added);
        ChangeColumn[] columns =
        [
            new($"Before, {unit}", part => Number(part.Earlier.Score)),
            new($"Now, {unit}", part => Number(part.Recent.Score)),
            new("Share before", part => Percent(part.Earlier.Scored / change.Earlier.Scored)),
            new("Share now", part => Percent(part.Recent.Scored / change.Recent.Scored)),
            new($"Added, {unit}", part => Signed(part.Added)),
        ];
        return new(id, title, rows, columns, part => part.Added > 0 ? part.Added / rows[0].Added : 0);
    }

    /// <summary>Those with demand that has no score. What was covered before comes ahead of what never was.</summary>
    public static ChangeList OfUnscored(string id, string title, IEnumerable<ChangePart> parts, ScoreChange change)
    {
        var rows = Ranked(parts.Where(part => part.Recent.Unscored > 0), part => (Math.Max(0, part.NewlyUnscored), part.Recent.Unscored));
        ChangeColumn[] columns =
        [
            new("Why", part => Why(part.Recent.Lacks & ~Lack.OfDemand), IsFigure: false),
            new("Coverage before", part => Percent(part.Earlier.Coverage)),
            new("Coverage now", part => Percent(part.Recent.Coverage)),
            new("Unscored, of all demand", part => Percent(ShareOf(part))),
        ];
        return new(id, title, rows, columns, BarOf(rows, ShareOf));

        double ShareOf(ChangePart part) => part.Recent.Unscored / change.Recent.Demand;
    }

    /// <summary>Those that were scored before, and have no demand now.</summary>
    public static ChangeList OfNoDemand(string id, string title, IEnumerable<ChangePart> parts, ScoreChange change, string unit)
    {
        var rows = Ranked(parts.Where(part => part.Kind == ChangeKind.NoDemand), ShareOf);
        ChangeColumn[] columns =
        [
            new("Why", part => Why(part.Recent.Lacks), IsFigure: false),
            new($"Before, {unit}", part => Number(part.Earlier.Score)),
            new("Share before", part => Percent(ShareOf(part))),
        ];
        return new(id, title, rows, columns, BarOf(rows, ShareOf));

        double ShareOf(ChangePart part) => part.Earlier.Scored / change.Earlier.Scored;
    }

    private static List<ChangePart> Ranked<TWeight>(IEnumerable<ChangePart> parts, Func<ChangePart, TWeight> weight) =>
        [.. parts.OrderByDescending(weight).ThenBy(part => part.Name, StringComparer.Ordinal)];

    private static Func<ChangePart, double> BarOf(List<ChangePart> rows, Func<ChangePart, double> share)
    {
        var whole = rows.Select(share).Append(LargeShare).Max();
        return part => share(part) / whole;
    }

    private static string Why(Lack lacks) =>
        lacks == Lack.None
            ? "no demand on record"
            : string.Join("; ", Reasons.Where(one => lacks.HasFlag(one.Lack)).Select(one => one.Text));
}

internal sealed record ChangeColumn(string Heading, Func<ChangePart, string> Text, bool IsFigure = true);
