using System.Collections.Concurrent;
using System.Security.Cryptography;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Exchange;
using GotEval.Input.Formats;
using GotEval.Input.Pieces;
using GotEval.Input.Reading;

namespace GotEval.Input.Tests;

/// <summary>Reads input in pieces of any size, on the calling thread, with the code that silos run.</summary>
internal sealed class Pieces(InputOptions options) : IReaders, IBatchStore
{
    private const int LargestCompared = 1 << 16;

    private readonly ConcurrentDictionary<string, byte[]> _blobs = [];
    private readonly List<InputSource> _shared = [];

    public IBatchStore Batches => this;

    public ReadSizes Sizes { get; init; } = ReadSizes.Usual;

    public List<ReadOutcome> Outcomes { get; } = [];

    /// <summary>Pieces of so many bytes, with batches, blocks and lots of a few rows.</summary>
    public static Pieces Of(InputSet input, int bytes, int rows = 5) => new(input.Options) { Sizes = new(bytes, rows, 2, LeastBytes: 0) };

    /// <summary>Holds small input to giving the same demand, summary or error in pieces as it does whole.</summary>
    public static void RequireAgreement(InputSet input)
    {
        if (input.Forecasts.Concat(input.Actuals).Concat(input.Data).Select(LengthOfAny).ToList() is not { Count: > 0 } lengths)
        {
            return;
        }

        if (lengths.Max() is var longest and <= LargestCompared)
        {
            input = input with { Forecasts = Held(input.Forecasts), Actuals = Held(input.Actuals), Data = Held(input.Data) };
            Assert.Equal(Story(input, null), Story(input, Of(input, (int)(longest / 7) + 1, rows: 5 + (int)(longest / 500))));
        }
    }

    /// <summary>All that reading tells: its demand and summary, or its error.</summary>
    public static List<string> Story(InputSet input, Pieces? pieces)
    {
        try
        {
            var context = new ReadContext(input.Options, default) { Sizes = pieces?.Sizes ?? ReadSizes.Usual };
            using var read = InputReader.ReadWith(context, input, null, pieces);
            var (vectors, summary) = (Files.Vectors(read), read.Summary);
            return
            [
                .. vectors,
                .. summary.Files.Select(file => $"{file}"),
                $"{summary.IgnoredRows} {summary.SummedRows}",
                .. summary.Notes.Order(),
            ];
        }
        catch (BadInputException error)
        {
            return [error.Message];
        }
    }

    public void Report(double share) { }

    public long LengthOf(InputSource source) => LengthOfAny(source);

    public Task<string> ShareAsync(InputSource source, CancellationToken cancellationToken)
    {
        _shared.Add(source);
        return Task.FromResult("");
    }

    public Task<ReadOutcome> RunAsync(ReadJob job, CancellationToken cancellationToken)
    {
        Outcomes.Add(
            job is PieceJob piece
                ? PieceReader.Read(piece, options, _shared[piece.File.Number], this, cancellationToken)
                : new FileHash(Convert.ToHexStringLower(SHA256.HashData(BytesOf(_shared[((HashJob)job).File.Number]))))
        );
        return Task.FromResult(Outcomes[^1]);
    }

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellationToken) =>
        Task.FromResult(_blobs[name] = content.ToArray());

    public Task<ReadOnlyMemory<byte>> ReadAsync(string name, int offset, int length, CancellationToken cancellationToken) =>
        Task.FromResult<ReadOnlyMemory<byte>>(_blobs[name].AsMemory(offset, length));

    /// <summary>Turns one bit of every batch.</summary>
    public void Damage()
    {
        foreach (var blob in _blobs.Values)
        {
            blob[^1] ^= 1;
        }
    }

    private static InputSource[] Held(IReadOnlyList<InputSource> sources) =>
        [
            .. from source in sources.Distinct()
            let bytes = source.FullPath is null ? BytesOf(source) : null
            select bytes is null ? source : InputSource.FromStored(source.Name, () => new MemoryStream(bytes)),
        ];

    private static byte[] BytesOf(InputSource source)
    {
        using var stream = source.Open();
        var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static long LengthOfAny(InputSource source)
    {
        try
        {
            using var stream = source.Open();
            return stream.CanSeek || stream is Files.Trickle ? stream.Length : long.MaxValue;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or BadInputException)
        {
            return long.MaxValue;
        }
    }
}
