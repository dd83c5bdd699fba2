using GotEval.Contracts;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Running.Scheduling;

/// <summary>Sees that each alert of a scorecard is sent until it is taken, however many servers try and wherever they die.</summary>
/// <remarks>
/// The alerts are those in the scorecard's record, so a run does nothing to send one. A server claims an attempt before it makes
/// it, and notes success afterwards. One that dies in between leaves an alert to be sent twice.
/// </remarks>
internal sealed class AlertOutbox(Backend backend, TimeProvider time)
{
    /// <summary>The longest that one attempt may take.</summary>
    public static readonly TimeSpan AttemptTime = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan GivenUpAfter = TimeSpan.FromDays(7);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(10);

    private readonly GuardedRecords<Deliveries> _records = new(backend.Blobs, new JsonFormat<Deliveries>("deliveries", 1));

    /// <summary>Makes one attempt at each alert that is due, oldest first.</summary>
    /// <param name="scorecard">The scorecard's name.</param>
    /// <param name="withOverdue">Whether a night that has not started counts.</param>
    /// <param name="send">Says whether the receiver took an alert.</param>
    /// <param name="cancellationToken">Stops the attempts.</param>
    /// <returns>When the next attempt is due. Null when all have been taken.</returns>
    public async Task<DateTimeOffset?> SendAsync(
        string scorecard,
        bool withOverdue,
        Func<Alert, Task<bool>> send,
        CancellationToken cancellationToken
    )
    {
        if (await new ScorecardBook(backend, time).FindAsync(scorecard, cancellationToken).ConfigureAwait(false) is not { } card)
        {
            return null;
        }

        var standing = withOverdue
            ? (await new ScorecardStates(backend.Blobs, time).DescribeAsync(card, cancellationToken).ConfigureAwait(false)).Alerts
            : [];
        var alerts = card
            .Nights.SelectMany(night => night.Alerts)
            .UnionBy(standing, alert => alert.Id)
            .Where(alert => time.GetUtcNow() - alert.Raised < GivenUpAfter && (alert.Run is null || !(alert.Raised < card.Rebuilt)))
            .ToList();
        var name = Layout.Deliveries + BlobName.Escape(scorecard);
        var known = alerts.Count == 0 ? null : await _records.FindAsync(name, cancellationToken).ConfigureAwait(false);
        foreach (var alert in alerts.Where(alert => IsDue(known?.Of(alert))))
        {
            var isMine = false;
            known = await ChangeAsync(alert, last =>
                    (isMine = IsDue(last)) ? new(alert.Id, (last?.Attempts ?? 0) + 1, time.GetUtcNow() + (1.5 * AttemptTime)) : null
                )
                .ConfigureAwait(false);
            if (isMine)
            {
                var isTaken = await send(alert).ConfigureAwait(false);
                known = await ChangeAsync(alert, last =>
                        isTaken ? last! with { IsTaken = true } : last! with { Next = time.GetUtcNow() + PauseAfter(last.Attempts) }
                    )
                    .ConfigureAwait(false);
            }
        }

        return alerts.Select(alert => known?.Of(alert)).Where(delivery => delivery?.IsTaken == false).Min(delivery => delivery?.Next);

        Task<Deliveries?> ChangeAsync(Alert alert, Func<Delivery?, Delivery?> change) =>
            _records.UpdateAsync(
                name,
                stored => Task.FromResult(change(stored?.Of(alert)) is { } changed ? With(stored, changed) : stored),
                cancellationToken
            );
    }

    private static TimeSpan PauseAfter(int attempts) => TimeSpan.FromSeconds(Math.Min(Math.Pow(2, attempts), LongestPause.TotalSeconds));

    private bool IsDue(Delivery? delivery) => delivery is null || (!delivery.IsTaken && delivery.Next <= time.GetUtcNow());

    private Deliveries With(Deliveries? stored, Delivery changed) =>
        new([.. (stored?.Alerts ?? []).Where(one => one.Id != changed.Id && time.GetUtcNow() - one.Next < 2 * GivenUpAfter), changed]);

    private sealed record Deliveries(IReadOnlyList<Delivery> Alerts)
    {
        public Delivery? Of(Alert alert) => Alerts.FirstOrDefault(delivery => delivery.Id == alert.Id);
    }

    private sealed record Delivery(string Id, int Attempts, DateTimeOffset Next, bool IsTaken = false);
}
