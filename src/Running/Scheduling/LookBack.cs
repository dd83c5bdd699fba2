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

/// <summary>Submits a night under a look-back. It reads the files that are new or changed, and leaves out those that are bad, but for its own.</summary>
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

        // A path with no date is every night's. Its files count as this night's own only when it is run again, or has no others.
        var isRepeat = card.Completed.Any(night => night.ScheduledFor == request.Scheduled!.Value.For);
        var spare = window.Exists(file => file.HasActuals && (file.IsOwn || IsChanged(file)))
            ? null
            : window.FindLast(file => file.HasActuals && file.Night == default && known[file.Key].Error is null);
        window = window.ConvertAll(file => file.Night == default && (isRepeat || file == spare) ? file with { IsOwn = true } : file);

        // Its own actuals are always scored, and a night that is run again mends whatever its files gave.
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

        var (wanted, firstFault) = (new HashSet<Period>(), default(InputException));
        while (reading.Count > 0)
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
            catch (InputException error)
                when (reading.Find(file => (!file.IsOwn || file.Night == default) && file.Source.Name == error.File) is { } bad)
            {
                reading.Remove(bad);
                firstFault ??= error;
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
            catch (BadInputException error) when (firstFault is not null && error is not (InputException or InputChangedException))
            {
                // What is missing now is what the bad file had.
                break;
            }
        }

        throw firstFault
            ?? new BadInputException(index.Files.FirstOrDefault(file => file.Error is not null)?.Error ?? "There are no files to read.");

        bool IsChanged(NightFile file) =>
            known.GetValueOrDefault(file.Key) is not { } was
            || (was.Version, was.Options) != (file.Source.Version, options)
            || (was.Error is not null && (file.IsOwn || was.FailedBeside != beside));
    }

    private async Task<FileIndex> ReadIndexAsync(InputOptions options, CancellationToken cancellationToken)
    {
        var pool = options.IsPooled ? $"{options.Pool} {options.WeekStart ?? default}" : "";
        var index = await new ScorecardStore(backend.Blobs).ReadIndexAsync(card.Files, cancellationToken).ConfigureAwait(false);
        return index.Pool == pool ? index : new() { Pool = pool };
    }
}
