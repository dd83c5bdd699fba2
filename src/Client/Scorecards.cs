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
                // Its schedule has just been removed.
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
    /// There is no such scorecard, or it lacks a row's product or period. Nothing is changed.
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
            Options = correction.InputOptions ?? card.InputOptions,
        };
        return await new Corrector(_backend, _time, card)
            .CorrectAsync(input, RunKey.OfRequest(correction.IdempotencyKey), cancellationToken)
            .ConfigureAwait(false);
    }
}
