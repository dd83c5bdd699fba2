using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Scoring.Demand;

namespace GotEval.Grains.Shards;

/// <summary>A shard's result while it is being put together, from earlier results and from solves.</summary>
internal sealed class ShardDraft(ShardJob job, DemandShard demand, RunCosts costs, MeasureList known)
{
    private readonly bool[] _isDone = new bool[demand.Cells.Length];

    public ShardJob Job => job;

    public DemandShard Demand => demand;

    public RunCosts Costs => costs.For(demand);

    public RunMeasures Measures { get; } = known.For(job.Settings);

    public UInt128[] Fingerprints { get; } = CellFingerprint.Of(demand, known.MethodOf(job), job.Settings);

    public SolvedCells Cells => field ??= new(ScoreTable.Empty(Measures.Stored, _isDone.Length), new ReadOnlyMemory<byte>[_isDone.Length]);

    /// <summary>
    /// Whether some cells are from the solver of an earlier release, and so may differ in their last bits from a new solve.
    /// </summary>
    public bool HasAdopted { get; set; }

    /// <summary>The cells that have no result yet.</summary>
    public IEnumerable<int> Open => Enumerable.Range(0, _isDone.Length).Where(cell => !_isDone[cell]);

    /// <summary>Those of them that an earlier result may serve.</summary>
    public IEnumerable<int> Reusable =>
        Open.Where(cell => job.Shard.SolveAgain?.Covers(demand.Groups[demand.Cells[cell].Group].Key) != true);

    public void Set(int cell, in ScoreLine line, ReadOnlyMemory<byte> plan)
    {
        Cells.Scores.Set(cell, line);
        (Cells.Plans[cell], _isDone[cell]) = (plan, true);
    }

    public void Set(int[] cells, SolvedCells solved)
    {
        for (var line = 0; line < cells.Length; line++)
        {
            Set(cells[line], solved.Scores[line], solved.Plans[line]);
        }
    }

    public ShardResult ToResult()
    {
        var geography = costs.Geography;
        return new(Cells, Fingerprints, Silences.SalesOf(demand, geography), PlanSums.OfShard(Cells, demand, geography));
    }
}
