using System.Diagnostics;
using System.Threading.Channels;
using GotEval.Contracts;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Reading;
using GotEval.Running.Runs;
using Orleans.Runtime.Placement;

namespace GotEval.Running.Intake;

/// <summary>Hands a submission's reading jobs to silos as they have room, and sees each through to its end.</summary>
internal sealed class ReadDispatcher(Backend backend)
{
    /// <summary>It outlasts the time to declare a silo dead.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LookForNewSilos = TimeSpan.FromSeconds(5);

    private readonly Channel<SiloAddress> _seats = Channel.CreateUnbounded<SiloAddress>();
    private readonly HashSet<SiloAddress> _silos = [];
    private readonly Lock _gate = new();
    private Task? _survey;
    private long _surveyed;

    public async Task<ReadOutcome> RunAsync(ReadJob job, CancellationToken cancellationToken)
    {
        var grains = await backend.ConnectAsync(cancellationToken).ConfigureAwait(false);
        var reader = grains.GetGrain<IReaderGrain>(job.Exchange + job.Name);
        await SurveyAsync(reader, cancellationToken).ConfigureAwait(false);
        var silo = await _seats.Reader.ReadAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            SurveyAsync(reader, cancellationToken).Ignore();

            // If that silo has died, Orleans picks another.
            RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
            while (true)
            {
                if (await PersistAsync(() => reader.Advance(job), cancellationToken).ConfigureAwait(false) is { } outcome)
                {
                    return outcome;
                }
            }
        }
        catch (OperationCanceledException)
        {
            // Or it might write a blob after the submission has tidied up.
            await reader.Abandon().WaitAsync(TimeToStop, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
        finally
        {
            _seats.Writer.TryWrite(silo);
        }
    }

    /// <summary>Repeats a step through faults that pass, such as a dead silo or an unreachable store.</summary>
    private static async Task<T> PersistAsync<T>(Func<Task<T>> step, CancellationToken cancellationToken)
    {
        long? firstFault = null;
        for (var pause = FirstPause; ; pause = pause < LongestPause ? pause * 2 : pause)
        {
            try
            {
                return await step().WaitAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not (StoreException or BadInputException) && !cancellationToken.IsCancellationRequested)
            {
                if (Stopwatch.GetElapsedTime(firstFault ??= Stopwatch.GetTimestamp()) > Patience)
                {
                    throw new TimeoutException($"Gave up trying to have the input read: {error.Message.Split('\n')[0].TrimEnd()}", error);
                }
            }

            await Task.Delay(pause, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Adds the seats of silos that are new, unless that was done just now.</summary>
    private Task SurveyAsync(IReaderGrain reader, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            if (
                _survey is null
                || (_survey.IsCompleted && (!_survey.IsCompletedSuccessfully || Stopwatch.GetElapsedTime(_surveyed) > LookForNewSilos))
            )
            {
                (_survey, _surveyed) = (AddSeatsAsync(), Stopwatch.GetTimestamp());
            }

            return _survey;
        }

        async Task AddSeatsAsync()
        {
            var seats = await PersistAsync(reader.Seats, cancellationToken).ConfigureAwait(false);
            Array.ForEach(Array.FindAll(seats, silo => !_silos.Contains(silo)), silo => _seats.Writer.TryWrite(silo));
            _silos.UnionWith(seats);
        }
    }
}
