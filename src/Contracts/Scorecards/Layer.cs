using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;

namespace GotEval.Contracts.Scorecards;

/// <summary>The rows that one run, or one file under a look-back, gave one period. A period's demand follows from its layers.</summary>
/// <param name="Arrival">The run that read them.</param>
/// <param name="Costs">The name of the geography by which their locales are numbered.</param>
/// <param name="StoredAs">The period under which the shards hold them.</param>
/// <param name="Shards">Where they are. A prune may have removed these.</param>
/// <param name="Sides">Its actuals and each of its forecasts. Whatever else the shards hold does not count.</param>
internal sealed record Layer(RunId Arrival, string Costs, Period StoredAs, IReadOnlyList<ShardEntry> Shards, IReadOnlyList<LayerSide> Sides)
{
    /// <summary>Null for a run's layer, whose forecast or actuals of a product replace the earlier ones whole.</summary>
    public LayerFile? File { get; init; }

    /// <summary>The span that its period is a pool of.</summary>
    public PoolSpan Pool { get; init; }

    /// <summary>The name of the corrections that were laid over the shards, and are to be taken off again.</summary>
    public string? Amendments { get; init; }

    /// <summary>Whether it is a look-back of an earlier release, which may have had only some of a product's rows.</summary>
    public bool IsPartial { get; init; }

    public LayerSide? SideOf(Series? series) => Sides.FirstOrDefault(side => side.Series == series);
}

/// <summary>The file of a layer. Its rows replace those of earlier files one by one.</summary>
/// <param name="Key">Its table and name.</param>
/// <param name="Night">The first night that names it. Files are in order of this, and then of name.</param>
/// <param name="Period">The rows' own period, which differs from the scored one under a pool.</param>
/// <param name="Adds">Whether its rows are added to those of earlier files instead.</param>
/// <param name="HasAll">Whether the look-back has seen every file of the period.</param>
internal sealed record LayerFile(string Key, DateTimeOffset Night, Period Period, bool Adds, bool HasAll);

/// <summary>One forecast of a layer, or its actuals where there is no series.</summary>
/// <param name="Series">The model and horizon.</param>
/// <param name="Rows">A hash of its rows, which tells rows that only come again even after they have been pruned.</param>
/// <param name="Products">A hash of its products.</param>
/// <param name="Total">Its units.</param>
internal sealed record LayerSide(Series? Series, ulong Rows, ulong Products, double Total)
{
    /// <summary>Null unless it is a file's under a pool.</summary>
    public PoolPlace? Place { get; init; }
}

/// <summary>A period's layers, oldest first.</summary>
internal sealed record LayerList(IReadOnlyList<Layer> Layers);

/// <summary>Where the layers of one period are, whether or not it has scores.</summary>
/// <param name="Period">The period.</param>
/// <param name="Blob">The name of its <see cref="LayerList"/>.</param>
/// <param name="Newest">The arrival of its last layer. It stands here, so that rows which only come again need no new blob.</param>
internal sealed record SourceEntry(Period Period, string Blob, RunId Newest);
