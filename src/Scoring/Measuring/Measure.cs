using GotEval.Contracts;
using GotEval.Scoring.Demand;

namespace GotEval.Scoring.Measuring;

/// <summary>Something that is worked out for each cell. It says what it stores, which columns show it, and how it adds up.</summary>
/// <remarks>One instance serves all threads. The figures that it is handed are NaN, one for each name in <see cref="Stored"/>.</remarks>
internal abstract class Measure
{
    /// <summary>The figures that are kept for each cell. Stored results know them by these names, so never change one.</summary>
    public virtual IReadOnlyList<string> Stored => [];

    /// <summary>Its columns in the scores. Unless it says otherwise, they are the stored figures.</summary>
    public virtual IReadOnlyList<CellColumn> Columns => [.. Stored.Select(name => CellColumn.Of(name))];

    /// <summary>Its columns in the aggregates.</summary>
    public virtual IReadOnlyList<Rollup> Rollups => [];

    /// <summary>The options that steer it.</summary>
    public virtual IReadOnlyList<Setting> Settings => [];

    /// <summary>The locales that it adds to a problem, for which the solver needs room.</summary>
    public virtual int SpareLocales => 0;

    public virtual bool AppliesTo(ScoreSettings settings) => true;

    /// <exception cref="BadInputException">The settings ask for this measure, and it cannot be had under them.</exception>
    public virtual void Check(ScoreSettings settings) { }

    /// <summary>Works out the figures that need no solver. A cell keeps them even if its solver fails.</summary>
    public virtual void FromDemand(CellDemand demand, Span<double> figures) { }

    /// <summary>Works out the other figures, whatever the cell's status.</summary>
    public virtual void FromSolver(SolvedCell cell, Span<double> figures) { }

    /// <summary>For figures of scored cells that are cheaper to work out for many at once. The result serves one thread.</summary>
    public virtual IBatchStep? StartBatch(RunCosts costs, ScoreSettings settings) => null;

    /// <summary>What the page says above its table of measures, even of one that is off. Backticks mark an option.</summary>
    public virtual string? Explain(ScoreSettings settings) => null;

    /// <summary>What the page adds to the sentence that gives one cell's score.</summary>
    public virtual string? Remark(Figures cell, Func<double?, string> distance) => null;

    /// <summary>What the page's finding says of one model's aggregates, under a word or two.</summary>
    public virtual KeyValuePair<string, string>? Finding(IReadOnlyList<Aggregate> rows, Func<double?, string> distance) => null;
}
