using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;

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

    /// <summary>The status.</summary>
    public CellStatus? Status { get; init; }

    internal CellSelection Selection => new(Product is null ? [] : [Product], Period is { } period ? [period] : []);

    internal bool Admits(CellScore cell) => Matches(ScoreLine.Of(cell));

    internal bool Matches(ScoreLine cell) =>
        (Model is null || Model == cell.Key.Series.Model)
        && (Horizon is null || Horizon == cell.Key.Series.Horizon)
        && (Product is null || Product == cell.Key.Product)
        && (Period is null || Period == cell.Key.Period)
        && (Status is null || Status == cell.Status);
}
