using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Feeding;

/// <summary>Finds the run that is to carry a corrected product: the last of the night that holds it, or one that re-evaluates that.</summary>
/// <param name="blobs">The store.</param>
/// <param name="card">The scorecard.</param>
/// <param name="home">The night that takes what it has a part in, and the periods that have no scores.</param>
/// <param name="unentered">Re-evaluations that have yet to enter, oldest first.</param>
internal sealed class Carriers(IBlobStore blobs, StoredScorecard card, RunId home, IReadOnlyList<RunInfo> unentered)
{
    private readonly RunStore _runs = new(blobs);
    private readonly Dictionary<RunId, (RunId Tip, Carrier Carrier)?> _byOrigin = [];

    /// <summary>Each that has been asked for, with the run that it is to succeed, oldest night first.</summary>
    public IEnumerable<(RunId Tip, Carrier Carrier)> All =>
        _byOrigin.OrderBy(one => one.Key, NightLog.ByAge).Select(one => one.Value).OfType<(RunId, Carrier)>();

    public static ConflictException Pruned(Period period, RunId run) =>
        new(
            $"The scores of {period} come from run {run}, which has been pruned with its input, so nothing was changed. "
                + "Put the rows into that period's files, and score those again."
        );

    /// <returns>Null when the runs of its period have all been pruned.</returns>
    public async ValueTask<Carrier?> FindAsync(HeldScores held, string product, CancellationToken cancellationToken)
    {
        var (cells, unforecast) = await held.FindAsync(product, cancellationToken).ConfigureAwait(false);
        var own = cells.Concat(unforecast is { } line ? [line] : []).Select(cell => held.Entry!.Holders[cell.Holder].Origin).ToHashSet();
        var origins = held.Entry?.Holders.Select(holder => holder.Origin) ?? [home];
        foreach (
            var origin in origins
                .OrderByDescending(own.Contains)
                .ThenByDescending(origin => origin == home)
                .ThenByDescending(origin => origin, NightLog.ByAge)
        )
        {
            if (await OfAsync(origin, cancellationToken).ConfigureAwait(false) is { } carrier)
            {
                return carrier;
            }
        }

        return null;
    }

    /// <returns>Null when that night's last run has been pruned.</returns>
    public async ValueTask<Carrier?> OfAsync(RunId origin, CancellationToken cancellationToken)
    {
        if (!_byOrigin.TryGetValue(origin, out var known))
        {
            var tip = card.TipOf(origin) ?? origin;
            var last = tip;
            while (unentered.FirstOrDefault(run => run.Parent == last) is { } next)
            {
                last = next.Id;
            }

            _byOrigin[origin] = known = await _runs.FindAsync(last, cancellationToken).ConfigureAwait(false) is { } run
                ? (
                    tip,
                    await Carrier
                        .OfAsync(
                            blobs,
                            run,
                            await _runs.ReadManifestAsync(last, cancellationToken).ConfigureAwait(false),
                            cancellationToken
                        )
                        .ConfigureAwait(false)
                )
                : null;
        }

        return known?.Carrier;
    }
}
