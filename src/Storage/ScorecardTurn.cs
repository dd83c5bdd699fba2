using GotEval.Storage.Blobs;

namespace GotEval.Storage;

/// <summary>Lets the corrections of one scorecard be submitted one after another, so that each can build on the one before.</summary>
/// <remarks>It only saves work. So a holder that keeps the others waiting is passed over, alive or not, and nothing is renewed.</remarks>
internal sealed class ScorecardTurn : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(25);

    private readonly IBlobStore _blobs;
    private readonly string _name;
    private readonly byte[] _mark = Guid.NewGuid().ToByteArray();

    private ScorecardTurn(IBlobStore blobs, string scorecard) =>
        (_blobs, _name) = (blobs, $"{Layout.Turns}{BlobName.HashOf(System.Text.Encoding.UTF8.GetBytes(scorecard))}");

    public static async Task<ScorecardTurn> TakeAsync(IBlobStore blobs, string scorecard, CancellationToken cancellationToken)
    {
        var (turn, seen, since) = (new ScorecardTurn(blobs, scorecard), (string?)null, 0L);
        while (await blobs.ReadAsync(turn._name, cancellationToken).ConfigureAwait(false) is var held && !turn.IsMine(held))
        {
            (seen, since) = held?.ETag == seen ? (seen, since) : (held?.ETag, TimeProvider.System.GetTimestamp());
            if (held is not null && TimeProvider.System.GetElapsedTime(since) < Patience)
            {
                await Task.Delay(LookAgainAfter, cancellationToken).ConfigureAwait(false);
            }
            else if (
                await blobs
                    .WriteAsync(
                        turn._name,
                        turn._mark,
                        held is null ? WriteCondition.IfAbsent : WriteCondition.IfMatch(held.ETag),
                        cancellationToken
                    )
                    .ConfigureAwait(false)
            )
            {
                break;
            }
        }

        return turn;
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(Patience);
        await ReleaseAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private bool IsMine(Blob? held) => held?.Content.Span.SequenceEqual(_mark) == true;

    private async Task ReleaseAsync(CancellationToken cancellationToken)
    {
        if (IsMine(await _blobs.ReadAsync(_name, cancellationToken).ConfigureAwait(false)))
        {
            await _blobs.DeleteAsync(_name, cancellationToken).ConfigureAwait(false);
        }
    }
}
