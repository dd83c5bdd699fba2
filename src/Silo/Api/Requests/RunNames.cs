using GotEval.Client;
using GotEval.Contracts;
using GotEval.Silo.Api.Settings;

namespace GotEval.Silo.Api.Requests;

/// <summary>Finds the run that a request names by its id, as <c>latest</c>, or as a night of a scorecard.</summary>
internal static class RunNames
{
    /// <summary>A text that is no id names no resource, so it is a 404 here where a command calls it bad input.</summary>
    public static Task<RunInfo> FindRunAsync(
        this EvaluationClient client,
        string run,
        bool completedOnly,
        CancellationToken cancellationToken
    ) =>
        run == "latest" || run.Contains('@', StringComparison.Ordinal) || RunId.TryParse(run, out _)
            ? client.ResolveAsync(run, completedOnly, cancellationToken)
            : throw new NotFoundException(
                $"'{run}' is not a run id. Give an id from {ApiPaths.Root}/runs, 'latest', or a scorecard's NAME@latest."
            );

    public static async Task<RunResults> OpenRunAsync(this EvaluationClient client, string run, CancellationToken cancellationToken) =>
        await client.OpenAsync((await client.FindRunAsync(run, completedOnly: true, cancellationToken)).Id, cancellationToken);
}
