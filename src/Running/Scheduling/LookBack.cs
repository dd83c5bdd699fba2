using System.Text.Json;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Running.Feeding;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Running.Scheduling;

/// <summary>Submits a night under a look-back. It reads the files that are new or changed, and leaves out those of other nights that are bad.</summary>
internal sealed class LookBack(Backend backend, TimeProvider time, NightFiles files, StoredScorecard card)
{
    /// <param name="request">The night, with its own files.</param>
    /// <param name="missed">The occurrences that passed with no run just before it.</param>
    /// <param name="open">Earlier occurrences that have yet to be made up for.</param>
    /// <param name="cancellationToken">Stops the submission.</param>
    /// <exception cref="BadInputException">One of its own files cannot be used.</exception>
    public async Task<RunInfo> SubmitAsync(
        RunRequest request,
        MissedNights? missed,
        List<DateTimeOffset> open,
        CancellationToken cancellationToken
    )
    {
        var own = request.Input;
        var index = await ReadIndexAsync(own.Options, cancellationToken).ConfigureAwait(false);
        var options = BlobName.HashOf(JsonSerializer.SerializeToUtf8Bytes(own.Options, Json.Options));
        var beside = string.Join(' ', own.Locales.Concat(own.Costs).Concat(own.ProductTable).Select(table => table.Version));
        var (known, window) = (
            index.Files.ToDictionary(file => file.Key),
            await files.ListAsync(own, cancellationToken).ConfigureAwait(false)
        );

        // Its own actuals are always scored, and a night that is run again mends whatever its files gave.
        var isRepeat = card.Completed.Any(night => night.ScheduledFor == request.Scheduled!.Value.For);
        var reading = window.FindAll(file => (file.IsOwn && (file.HasActuals || isRepeat)) || IsChanged(file));
        var unread = new Dictionary<string, IndexedFile>();

        // A bad file is looked for however old it is, so that mending or removing it settles its alert.
        foreach (var bad in index.Files.Where(file => file.Error is not null).ExceptBy(window.Select(file => file.Key), file => file.Key))
        {
            if (await files.FindAsync(bad, cancellationToken).ConfigureAwait(false) is not { } file)
            {
                unread[bad.Key] = bad with { Error = null, Version = "" };
            }
            else if (IsChanged(file))
            {
                reading.Add(file);
            }
        }

        var wanted = new HashSet<Period>();
        while (true)
        {
            var night = new NightInput(
                backend,
                time,
                card,
                index with
                {
                    Options = options,
                    WholeFrom = new[] { index.WholeFrom, files.WholeFrom }.Min(),
                }
            )
            {
                Window = window,
                Read = reading,
                Unread = [.. unread.Values],
                Wanted = wanted,
                IsFirst = index.Files.Count == 0,
                FindAsync = file => files.FindAsync(file, cancellationToken),
            };
            var broken = known
                .Values.ExceptBy(reading.Select(file => file.Key), file => file.Key)
                .Concat(unread.Values)
                .Where(file => file.Error is not null);
            var feed = new RunFeed
            {
                Missed = missed,
                MadeUp = open.FindAll(due => files.Covers(due) && broken.All(file => file.Night.Date != due.Date)),
            };
            try
            {
                return await new RunSubmitter(backend, time)
                    .SubmitAsync(
                        request with
                        {
                            Input = night.InputOf(own, isWhole: index.Options != options),
                            Amend = (run, manifest) => night.ComposeAsync(run, manifest, feed, cancellationToken),
                        },
                        earlier: null,
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
            catch (InputException error) when (reading.Find(file => !file.IsOwn && file.Source.Name == error.File) is { } bad)
            {
                reading.Remove(bad);
                var before = known.GetValueOrDefault(bad.Key) ?? new(bad.Table, bad.Source.Name, bad.Night, "", "");
                unread[bad.Key] = before with
                {
                    Version = bad.Source.Version,
                    Options = options,
                    Error = error.Message,
                    FailedBeside = beside,
                };
            }
            catch (FilesWantedException more)
            {
                reading.AddRange(more.Files);
                wanted.UnionWith(more.Periods);
            }
        }

        bool IsChanged(NightFile file) =>
            known.GetValueOrDefault(file.Key) is not { } was
            || (was.Version, was.Options) != (file.Source.Version, options)
            || (was.Error is not null && (file.IsOwn || was.FailedBeside != beside));
    }

    private async Task<FileIndex> ReadIndexAsync(InputOptions options, CancellationToken cancellationToken)
    {
        var pool = options.Pool is null or PoolSpan.None ? "" : $"{options.Pool} {options.WeekStart ?? default}";
        var index = await new ScorecardStore(backend.Blobs).ReadIndexAsync(card.Files, cancellationToken).ConfigureAwait(false);
        return index.Pool == pool ? index : new() { Pool = pool };
    }
}
