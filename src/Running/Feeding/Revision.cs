using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Scorecards;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>What a re-evaluation of a scorecard's run is for.</summary>
internal sealed record Revision
{
    /// <summary>The rows that it is to add to the scorecard's corrections.</summary>
    public List<Amendment> Rows { get; init; } = [];

    /// <summary>The files that they came in.</summary>
    public InputSummary? Read { get; init; }

    /// <inheritdoc cref="RunFeed.Undoes"/>
    public RunId? Undoes { get; init; }

    /// <inheritdoc cref="RunFeed.Recovers"/>
    public bool Recovers { get; init; }

    /// <inheritdoc cref="RunFeed.Leader"/>
    public RunId? Leader { get; init; }

    /// <summary>Its parent, with the products that it is to replace. Null lays the rows over the parent as they are.</summary>
    public Carrier? Carrier { get; init; }

    public Again Again { get; init; } = new([], []);

    /// <summary>That of a stored run.</summary>
    public static async Task<Revision> OfAsync(ScorecardStore cards, RunManifest manifest, CancellationToken cancellationToken) =>
        new()
        {
            Rows = [.. (await cards.ReadAmendmentsAsync(manifest.Feed?.Amendments, cancellationToken).ConfigureAwait(false)).Requested],
            Undoes = manifest.Feed?.Undoes,
            Recovers = manifest.Feed?.Recovers == true,
        };

    /// <summary>Makes its change to a scorecard's rows and corrections.</summary>
    public async Task ApplyAsync(MergePlan plan, ScorecardDraft draft, string files, CancellationToken cancellationToken)
    {
        if (Recovers)
        {
            await plan.RecoverAsync(draft, cancellationToken).ConfigureAwait(false);
        }

        if (Undoes is { } correction)
        {
            await plan.UndoAsync(correction, cancellationToken).ConfigureAwait(false);
        }

        await plan.CorrectAsync(Rows, files, cancellationToken).ConfigureAwait(false);
    }
}

/// <summary>The products and periods to solve again even if unchanged, as the user typed them.</summary>
internal sealed record Again(IReadOnlyList<string> Products, IReadOnlyList<string> Periods);
