using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Client.Reading;

/// <summary>
/// Streams a run's scores in the order of <c>scores.csv</c>. What does not fit one batch is sorted through a temporary file.
/// </summary>
internal static class SortedScores
{
    /// <summary>About 50 MB.</summary>
    private const int UsualBatch = 200_000;

    /// <summary>It blocks while it reads, since the writers of tables do.</summary>
    public static IEnumerable<ScoreLine> ReadSorted(this StoredRun run, CancellationToken cancellationToken, int batch = UsualBatch)
    {
        var order = new ExportOrder(run.Manifest);
        var stored = run.ReadScoresAsync(run.AllShards, cancellationToken)
            .ToBlockingEnumerable(cancellationToken)
            .SelectMany(table => table.Lines());
        return order.IsStoredOrder ? stored : Sort(stored, order, batch);
    }

    private static IEnumerable<ScoreLine> Sort(IEnumerable<ScoreLine> stored, ExportOrder order, int batch)
    {
        using var spill = new ScoreSpill();
        var (sorted, lines) = (new List<IEnumerable<ScoreLine>>(), new List<ScoreLine>());
        foreach (var line in stored)
        {
            lines.Add(line);
            if (lines.Count == batch)
            {
                order.Sort(CollectionsMarshal.AsSpan(lines));
                sorted.Add(spill.Keep(lines));
                lines.Clear();
            }
        }

        order.Sort(CollectionsMarshal.AsSpan(lines));
        var heads = new PriorityQueue<IEnumerator<ScoreLine>, CellKey>(order);
        heads.EnqueueRange(
            sorted
                .Append(lines)
                .Select(part => part.GetEnumerator())
                .Where(part => part.MoveNext())
                .Select(part => (part, part.Current.Key))
        );
        while (heads.TryPeek(out var least, out _))
        {
            yield return least.Current;
            _ = least.MoveNext() ? heads.DequeueEnqueue(least, least.Current.Key) : heads.Dequeue();
        }
    }
}
