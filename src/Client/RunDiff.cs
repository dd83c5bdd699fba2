using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring;

namespace GotEval.Client;

/// <summary>What moved from one completed run to another.</summary>
/// <param name="before">The earlier run.</param>
/// <param name="after">The later run.</param>
public sealed class RunDiff(RunResults before, RunResults after)
{
    /// <summary>The aggregates by model, horizon and period that differ, in that order.</summary>
    public IReadOnlyList<Change<Aggregate>> Periods => Compare(before.Periods, after.Periods);

    /// <summary>The aggregates by model and horizon that differ, in that order.</summary>
    public IReadOnlyList<Change<Aggregate>> Models => Compare(before.Models, after.Models);

    /// <summary>Streams the cells that differ, in stored order. Shards that the two runs share are not read.</summary>
    public async IAsyncEnumerable<Change<CellScore>> ReadCellsAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var old = CellsNotShared(before, after, cancellationToken).GetAsyncEnumerator(cancellationToken);
        await using var closesOld = old.ConfigureAwait(false);
        var @new = CellsNotShared(after, before, cancellationToken).GetAsyncEnumerator(cancellationToken);
        await using var closesNew = @new.ConfigureAwait(false);
        var (hasOld, hasNew) = (await old.MoveNextAsync().ConfigureAwait(false), await @new.MoveNextAsync().ConfigureAwait(false));
        while (hasOld || hasNew)
        {
            var order =
                !hasNew ? -1
                : !hasOld ? 1
                : StoredOrder(old.Current.Key, @new.Current.Key);
            if (order != 0 || Movement.Between(old.Current, @new.Current))
            {
                yield return new Change<CellScore>(order <= 0 ? old.Current : null, order >= 0 ? @new.Current : null);
            }

            hasOld = order > 0 ? hasOld : await old.MoveNextAsync().ConfigureAwait(false);
            hasNew = order < 0 ? hasNew : await @new.MoveNextAsync().ConfigureAwait(false);
        }
    }

    private static IAsyncEnumerable<CellScore> CellsNotShared(RunResults run, RunResults other, CancellationToken cancellationToken)
    {
        var shared = other.Stored.Summary.Results.ToHashSet();
        var own = run.Stored.AllShards.Where(shard => !shared.Contains(run.Stored.Summary.Results[shard]));
        return run.Stored.ReadScoresAsync(own, cancellationToken).SelectMany(table => table.Lines().Select(line => line.ToScore()));
    }

    private static int StoredOrder(CellKey a, CellKey b) =>
        new ProductPeriodKey(a.Period, a.Product).CompareTo(new ProductPeriodKey(b.Period, b.Product)) is var order and not 0
            ? order
            : Series.Order.Compare(a.Series, b.Series);

    private static List<Change<Aggregate>> Compare(IReadOnlyList<Aggregate> before, IReadOnlyList<Aggregate> after)
    {
        var (old, @new) = (before.ToDictionary(row => (row.Series, row.Period)), after.ToDictionary(row => (row.Series, row.Period)));
        return
        [
            .. old
                .Keys.Union(@new.Keys)
                .OrderBy(key => key.Series, Series.Order)
                .ThenBy(key => key.Period ?? new Period(""), Period.Order)
                .Select(key => new Change<Aggregate>(old.GetValueOrDefault(key), @new.GetValueOrDefault(key)))
                .Where(change => change is not { Before: { } earlier, After: { } later } || Movement.Between(earlier, later)),
        ];
    }
}

/// <summary>A row that differs between two runs.</summary>
/// <param name="Before">The row in the earlier run, or null if it was added.</param>
/// <param name="After">The row in the later run, or null if it was removed.</param>
public sealed record Change<T>(T? Before, T? After)
    where T : class
{
    /// <summary>The row in whichever run has it, for its key.</summary>
    internal T Either => (After ?? Before)!;

    internal string Kind =>
        Before is null ? "added"
        : After is null ? "removed"
        : "changed";
}
