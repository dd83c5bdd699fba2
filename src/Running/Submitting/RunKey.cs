using GotEval.Contracts;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Submitting;

/// <summary>Names a request that makes one run however often it is sent.</summary>
/// <param name="Blob">Where its claim is stored.</param>
/// <param name="BindsContent">
/// Whether other content under this key is an error. For a schedule, the first attempt wins even if the files change.
/// </param>
internal sealed record RunKey(string Blob, bool BindsContent)
{
    private const int MaxLength = 255;

    /// <exception cref="BadInputException">The key is empty or too long.</exception>
    public static RunKey? OfRequest(string? key) =>
        key switch
        {
            null => null,
            { Length: > 0 and <= MaxLength } => new(RequestStore.NameOf("request " + key), BindsContent: true),
            _ => throw new BadInputException(
                $"An idempotency key has 1 to {MaxLength} characters. Give a unique text such as a UUID, or none."
            ),
        };

    public static RunKey Of(Occurrence occurrence) => new(RequestStore.NameOf("occurrence " + occurrence.Key), BindsContent: false);

    /// <summary>The visible run that this key has made, if any.</summary>
    public async Task<RunInfo?> FindRunAsync(IBlobStore blobs, CancellationToken cancellationToken) =>
        await new RequestStore(blobs).FindAsync(Blob, cancellationToken).ConfigureAwait(false) is { } claim
            ? await new RunStore(blobs).FindAsync(claim.Run.Id, cancellationToken).ConfigureAwait(false)
            : null;
}
