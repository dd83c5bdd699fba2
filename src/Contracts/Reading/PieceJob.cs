namespace GotEval.Contracts.Reading;

/// <summary>Reads the rows that begin in a range of a file's bytes into sorted batches.</summary>
/// <param name="Setup">How to read.</param>
/// <param name="File">The file.</param>
/// <param name="Table">Which table it holds, as the reader numbers them.</param>
/// <param name="Start">The range's first byte.</param>
/// <param name="Length">The bytes of each piece of this file.</param>
[GenerateSerializer, Immutable]
internal sealed record PieceJob(ReadSetup Setup, SharedFile File, int Table, long Start, long Length) : ReadJob
{
    public override string Name => $"piece-{File.Number}-{Start}";
}

/// <summary>All that a silo needs to find the same layout in a file as its submitter does.</summary>
/// <param name="Locales">Each locale's id, and then its aliases.</param>
/// <param name="IgnoredLocales">The spellings whose rows are dropped.</param>
/// <param name="KeyName">The name of the column that the ids came from.</param>
/// <param name="Sizes">How large batches are.</param>
[GenerateSerializer, Immutable]
internal sealed record ReadSetup(string[][] Locales, string[] IgnoredLocales, string KeyName, ReadSizes Sizes)
{
    /// <summary>The <see cref="InputOptions"/>, as JSON.</summary>
    [Id(0)]
    public string Options { get; init; } = "";
}

/// <summary>How the reading is cut up. It follows from the input alone, never from the number of readers.</summary>
/// <param name="PieceBytes">The bytes of text that one reader takes.</param>
/// <param name="BatchRows">The rows that are sorted at once, by a piece's reader or as a lot.</param>
/// <param name="BlockRows">The least rows of a batch that can be fetched by themselves.</param>
/// <param name="LeastBytes">The input that is worth the calls and the blobs of spreading it.</param>
[GenerateSerializer, Immutable]
internal sealed record ReadSizes(long PieceBytes, int BatchRows, int BlockRows, long LeastBytes)
{
    private const int BytesOfARow = 28;

    /// <summary>About a thousand cells of 52 locales, or sixty of 900: a fraction of a second to solve.</summary>
    [Id(0)]
    public double ShardWork { get; init; } = 110_000;

    public static ReadSizes Usual { get; } = new(BytesOfARow << 20, 1 << 20, 1 << 10, 4 << 20);

    /// <summary>Each lot reads from each batch, so both grow with the root of the input, or small reads would swamp the store.</summary>
    public ReadSizes For(long bytes)
    {
        var times = (int)Math.Clamp(Math.Round(Math.Sqrt(bytes / (128.0 * PieceBytes))), 1, 8);
        return this with { PieceBytes = PieceBytes * times, BatchRows = BatchRows * times, BlockRows = BlockRows * times };
    }
}
