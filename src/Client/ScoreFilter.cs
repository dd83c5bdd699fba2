using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;

namespace GotEval.Client;

/// <summary>Selects cells. A property that is null matches every cell.</summary>
public sealed record ScoreFilter
{
    /// <summary>The model.</summary>
    public string? Model { get; init; }

    /// <summary>The horizon.</summary>
    public string? Horizon { get; init; }

    /// <summary>The product.</summary>
    public string? Product { get; init; }

    /// <summary>The period. See <see cref="RunResults.ResolvePeriod"/> for other spellings of it.</summary>
    public Period? Period { get; init; }

    /// <summary>The first period of a range, in the order of <see cref="Contracts.Period.Order"/>. It need not be one that exists.</summary>
    public Period? From { get; init; }

    /// <summary>The last period of a range, which is included.</summary>
    public Period? To { get; init; }

    /// <summary>The status.</summary>
    public CellStatus? Status { get; init; }

    /// <summary>The indices of the shards that may hold such cells, ascending.</summary>
    internal IEnumerable<int> ShardsIn(RunManifest manifest) =>
        manifest.Periods.Where(Covers).ToArray() is { Length: > 0 } periods
            ? manifest.ShardsOf(new CellSelection(Product is null ? [] : [Product], periods))
            : [];

    internal bool Covers(Period period) => (Period is null || Period == period) && new PeriodRange(From, To).Contains(period);

    internal bool Admits(CellScore cell) => Matches(ScoreLine.Of(cell));

    internal bool Matches(ScoreLine cell) =>
        (Model is null || Model == cell.Key.Series.Model)
        && (Horizon is null || Horizon == cell.Key.Series.Horizon)
        && (Product is null || Product == cell.Key.Product)
        && Covers(cell.Key.Period)
        && (Status is null || Status == cell.Status);
}
