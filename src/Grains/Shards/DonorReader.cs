using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Formats;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Shards;

/// <summary>Fills in a shard's unchanged cells from an earlier run's results. Failed ones are left out, to be tried again.</summary>
/// <remarks>A shard of a few scattered products can span all of that run, so nothing else of a donor is kept.</remarks>
internal sealed partial class DonorReader(ShardStore shards, ILogger<DonorReader> logger)
{
    public async Task FillAsync(ShardDraft draft, CancellationToken cancellationToken)
    {
        foreach (var name in draft.Job.Shard.Donors)
        {
            try
            {
                var donor = await shards.ReadResultAsync(name, cancellationToken);
                if (donor.Table.Version > 2)
                {
                    Copy(donor, draft);
                }
                else if (EarlierMethodOf(donor.Table, draft) is { } method)
                {
                    Adopt(donor, draft, CellFingerprint.Of(draft.Demand, method, draft.Job.Settings), cancellationToken);
                }
            }
            catch (DamagedBlobException)
            {
                LogUnusable(name);
            }
        }
    }

    /// <summary>Takes the sound cells of an earlier try at this very shard.</summary>
    /// <returns>How many of them this run had solved itself.</returns>
    public async Task<int> ResumeAsync(ShardDraft draft, Attempts? earlier, CancellationToken cancellationToken)
    {
        if (earlier?.Partial is not { } name || draft.Job.Repair is not null || (earlier.HasAdopted && earlier.SettledBy != draft.Job.Run))
        {
            return 0;
        }

        try
        {
            var origin = await shards.FindResultAsync(name, cancellationToken) ?? throw DamagedBlobException.Missing(name);
            Copy(await shards.ReadResultAsync(name, cancellationToken), draft);
            draft.HasAdopted |= earlier.HasAdopted;
            return origin.Run == draft.Job.Run ? Math.Max(0, origin.Solved - draft.Open.Count()) : 0;
        }
        catch (DamagedBlobException)
        {
            return 0;
        }
    }

    private static byte[]? EarlierMethodOf(StoredTable donor, ShardDraft draft) =>
        donor.Version == 1 ? ResultNames.FirstReleaseMethodOf(draft.Job) : ResultNames.SecondReleaseMethodOf(draft.Job, draft.Measures);

    private static List<(int Cell, int Line)> Matches(StoredTable donor, ShardDraft draft, UInt128[] fingerprints)
    {
        var lines = Enumerable
            .Range(0, donor.Scores.Count)
            .Where(line => donor.Scores.Statuses[line] != CellStatus.Failed)
            .ToDictionary(line => donor.Fingerprints[line]);
        return
        [
            .. draft.Reusable.Select(cell => (cell, Line: lines.GetValueOrDefault(fingerprints[cell], -1))).Where(match => match.Line >= 0),
        ];
    }

    private static void Copy(StoredResult donor, ShardDraft draft)
    {
        // As read, a plan is a slice that holds on to its whole blob, which is worth that only if it gives many.
        var matches = Matches(donor.Table, draft, draft.Fingerprints);
        foreach (var (cell, line) in matches)
        {
            draft.Set(
                cell,
                donor.Table.Scores[line],
                4 * matches.Count > donor.Plans.Length ? donor.Plans[line] : donor.Plans[line].ToArray()
            );
        }
    }

    /// <summary>Earlier releases' solutions still hold. Their results lack later measures, and the first's plans have another form.</summary>
    private static void Adopt(StoredResult donor, ShardDraft draft, UInt128[] fingerprints, CancellationToken cancellationToken)
    {
        var matches = Matches(donor.Table, draft, fingerprints);
        var (table, plans) = (ScoreTable.Empty(draft.Measures.Stored, matches.Count), new PlanWriter());
        var scorer = new CellScorer(new SolverSet(SolverSet.Usual), draft.Costs, draft.Measures, cancellationToken);
        var format = new PlanFormat(draft.Costs.Geography.Places);
        plans.Begin(draft.Costs.Geography.Places);
        foreach (var (index, (cell, line)) in matches.Index())
        {
            if (donor.Table.Scores[line] is { Status: CellStatus.Scored or CellStatus.NotConverged } solved)
            {
                scorer.Adopt(draft.Demand, cell, solved, table, index);
                format.Read(donor.Plans[line].Span, donor.Table.PlansNeedInput ? draft.Demand : null, cell, scorer.Plan);
                draft.HasAdopted |= donor.Table.Version == 1;
            }
            else
            {
                scorer.Score(draft.Demand, cell, table, index);
            }

            plans.Add(scorer.Plan, draft.Demand, cell);
        }

        scorer.Finish();
        draft.Set([.. matches.Select(match => match.Cell)], new SolvedCells(table, plans.End()));
    }

    [LoggerMessage(LogLevel.Warning, "The earlier result {Result} is missing or damaged, so its cells are solved again")]
    private partial void LogUnusable(string result);
}
