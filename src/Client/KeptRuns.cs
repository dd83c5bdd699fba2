using GotEval.Contracts;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>The runs that have not been pruned. Scorecards and other runs go on naming those that have.</summary>
internal sealed class KeptRuns(HashSet<RunId> ids)
{
    /// <summary>It takes one listing, and reads no record.</summary>
    public static async Task<KeptRuns> ReadAsync(EvaluationClient client, CancellationToken cancellationToken) =>
        new(
            await new RunStore(client.Backend.Blobs)
                .ListAsync(cancellationToken)
                .ToHashSetAsync(cancellationToken: cancellationToken)
                .ConfigureAwait(false)
        );

    public bool Contains(RunId run) => ids.Contains(run);
}
