using System.Security.Cryptography;
using System.Text.Json;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input;
using GotEval.Input.Merging;
using GotEval.Input.Pieces;
using GotEval.Running.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Running.Intake;

/// <summary>Does one reading job on a silo. It keeps its thread busy, and waits on it for the store.</summary>
internal sealed class ReadWork(ReadJob job, IBlobStore blobs, LentFiles lent, CancellationToken cancellation)
{
    private readonly ExchangeBlobs _exchange = new(blobs, job.Exchange);
    private readonly ShardStore _shards = new(blobs);

    public ReadOutcome Run() =>
        job switch
        {
            HashJob hash => Hash(SourceOf(hash.File)),
            PieceJob piece => Read(piece),
            LotJob lot => Gather(lot),
            _ => Sew((SeamJob)job),
        };

    private InputSource SourceOf(SharedFile file)
    {
        return lent.Find(file.Address) ?? InputSource.FromBlob(file.Name, (file.Address, file.Length), version: "", Open, Open);

        Stream Open() => new BlobRangeStream(blobs, file.Address, file.Length, cancellation);
    }

    private FileHash Hash(InputSource source)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 17];
        try
        {
            using var stream = source.Open();
            while (stream.Read(buffer) is var count and > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                hash.AppendData(buffer, 0, count);
            }
        }
        catch (Exception e) when (e is BadInputException or FileNotFoundException or DirectoryNotFoundException)
        {
            // The submitter finds that it has changed, and says so.
            return new FileHash("");
        }

        return new FileHash(Convert.ToHexStringLower(hash.GetCurrentHash()));
    }

    private ReadOutcome Read(PieceJob piece) =>
        PieceReader.Read(
            piece,
            JsonSerializer.Deserialize<InputOptions>(piece.Setup.Options, Json.Options)!,
            SourceOf(piece.File),
            _exchange,
            cancellation
        );

    /// <summary>Only after its first mark does a lot know where shards end, and its last shard may go on in the next lot.</summary>
    private CutShards Gather(LotJob keys)
    {
        using var lot = new Lot(keys, _exchange, cancellation);
        var cutter = new ShardCutter(keys.Rules.Places, keys.ShardWork);
        var isOpen = keys.Keys.From is not null;
        while (isOpen && lot.AddNextTo(cutter.Shard))
        {
            isOpen = !cutter.IsAtMark;
        }

        var head = Leave(cutter, "head");
        var shards = keys.Keys.Until is null ? cutter.CutAll(lot.AddNextTo) : cutter.Cut(lot.AddNextTo);
        return new CutShards(PackedShard.Store(shards.Where(_ => !lot.HasConflicts), _shards, cancellation))
        {
            Head = head,
            IsOpen = isOpen,
            Tail = Leave(cutter, "tail"),
            Findings = lot.Findings,
        };
    }

    private string? Leave(ShardCutter cutter, string end)
    {
        if (cutter.Take() is not { } loose)
        {
            return null;
        }

        _exchange.WriteAsync($"{job.Name}-{end}", loose.Content, cancellation).GetAwaiter().GetResult();
        return $"{job.Exchange}{job.Name}-{end}";
    }

    private CutShards Sew(SeamJob seam)
    {
        var (ends, end, next) = (new Queue<string>(seam.Ends), new DemandShard(), 0);
        return new CutShards(PackedShard.Store(new ShardCutter(seam.Places, seam.ShardWork).CutAll(AddNext), _shards, cancellation));

        bool AddNext(DemandShard shard)
        {
            if (next == end.Groups.Length && ends.TryDequeue(out var blob))
            {
                (end, next) = (_shards.ReadDemandAsync(blob, cancellation).GetAwaiter().GetResult(), 0);
            }

            var hasMore = next < end.Groups.Length;
            if (hasMore)
            {
                shard.Add(end, end.Groups[next++]);
            }

            return hasMore;
        }
    }
}
