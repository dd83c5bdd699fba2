using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Running.Feeding;
using GotEval.Running.Runs;
using GotEval.Running.Scheduling;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;

namespace GotEval.Client;

/// <summary>The scorecards of a store. A schedule feeds that of its own name, and <see cref="Submission.Scorecard"/> any.</summary>
public sealed class Scorecards
{
    private readonly Backend _backend;
    private readonly TimeProvider _time;
    private readonly ScorecardBook _book;

    internal Scorecards(Backend backend, TimeProvider time) => (_backend, _time, _book) = (backend, time, new(backend, time));

    /// <summary>Where each scorecard stands, by name. One whose record cannot be read is listed with the reason.</summary>
    public async IAsyncEnumerable<ScorecardInfo> ListAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        foreach (var name in await _book.ListNamesAsync(cancellationToken).ConfigureAwait(false))
        {
            ScorecardInfo info;
            try
            {
                info = (await OpenAsync(name, cancellationToken).ConfigureAwait(false)).Info;
            }
            catch (StoreException unreadable)
            {
                info = new ScorecardInfo(name) { Error = unreadable.Message };
            }
            catch (NotFoundException)
            {
                // It has been forgotten, or its schedule has just been removed.
                continue;
            }

            yield return info;
        }
    }

    /// <summary>A scorecard as it now stands.</summary>
    /// <exception cref="NotFoundException">There is no such scorecard.</exception>
    public async Task<Scorecard> OpenAsync(string name, CancellationToken cancellationToken = default)
    {
        var card = await _book.GetAsync(name, cancellationToken).ConfigureAwait(false);
        return new Scorecard(
            _backend,
            card,
            await new ScorecardStates(_backend.Blobs, _time).DescribeAsync(card, cancellationToken).ConfigureAwait(false)
        );
    }

    /// <summary>Sends each row to the run that holds its product and period. Only the cells that change are solved.</summary>
    /// <returns>
    /// A new run. When it completes, the scorecard has all the rows, and until then none. See <see cref="EvaluationClient.WaitAsync"/>.
    /// </returns>
    /// <exception cref="NotFoundException">
    /// There is no such scorecard, or it lacks a row's model, product or period. Nothing is changed.
    /// </exception>
    /// <exception cref="BadInputException">The rows cannot be used, or their run has been pruned. Nothing is changed.</exception>
    public async Task<RunInfo> CorrectAsync(string name, Correction correction, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(correction);
        var card = await _book.GetAsync(name, cancellationToken).ConfigureAwait(false);
        var input = new InputSet
        {
            Forecasts = correction.Forecasts,
            Actuals = correction.Actuals,
            Data = correction.Data,
            Options = correction.InputOptions ?? new Scorecard(_backend, card, new(name)).CorrectionOptions,
        };
        return await new Corrector(_backend, _time, card)
            .CorrectAsync(input, RunKey.OfRequest(correction.IdempotencyKey), cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Withdraws a correction. Its rows go back to what they were before it, unless they have been replaced since.</summary>
    /// <param name="name">The scorecard.</param>
    /// <param name="correction">The run that made the correction.</param>
    /// <param name="idempotencyKey">Makes one run however often the request is sent.</param>
    /// <param name="cancellationToken">Stops the submission.</param>
    /// <returns>A new run. When it completes, the correction is withdrawn.</returns>
    /// <exception cref="BadInputException">The run made no correction, has been undone already, or its periods have been pruned.</exception>
    public async Task<RunInfo> UndoAsync(
        string name,
        RunId correction,
        string? idempotencyKey = null,
        CancellationToken cancellationToken = default
    ) =>
        await new Corrector(_backend, _time, await _book.GetAsync(name, cancellationToken).ConfigureAwait(false))
            .UndoAsync(correction, RunKey.OfRequest(idempotencyKey), cancellationToken)
            .ConfigureAwait(false);

    /// <summary>Brings back the scores that an earlier release lost, as far as the scorecard's runs still have their rows.</summary>
    /// <returns>A new run. When it completes, the scorecard has them. Null when there is nothing to bring back.</returns>
    /// <exception cref="BadInputException">There is no such scorecard, or its runs have been pruned.</exception>
    public async Task<RunInfo?> RecoverAsync(string name, CancellationToken cancellationToken = default) =>
        await new Corrector(_backend, _time, await _book.GetAsync(name, cancellationToken).ConfigureAwait(false))
            .RecoverAsync(cancellationToken)
            .ConfigureAwait(false);

    /// <summary>Removes some scores with their rows and corrections, or the whole scorecard if the options choose none. Runs stay.</summary>
    /// <exception cref="BadInputException">The scorecard has no such scores, or a run of it has not ended. Nothing is changed.</exception>
    public async Task<ForgetResult> ForgetAsync(string name, ForgetOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        var (periods, cells) = await new Forgetter(_backend, _time, name)
            .ForgetAsync(options.Model, options.From, options.To, options.DryRun, cancellationToken)
            .ConfigureAwait(false);
        return new(periods, cells);
    }

    /// <summary>Ends the standing alerts of a night, although their causes have not gone. They stay in the history.</summary>
    /// <param name="name">The scorecard.</param>
    /// <param name="night">The date of the alerts. Null dismisses all.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The alerts that were dismissed.</returns>
    /// <exception cref="NotFoundException">There is no such scorecard, or no alert of that date stands.</exception>
    public async Task<IReadOnlyList<Alert>> DismissAsync(string name, DateOnly? night, CancellationToken cancellationToken = default) =>
        await new ScorecardStates(_backend.Blobs, _time).DismissAsync(_book, name, night, cancellationToken).ConfigureAwait(false);
}
