namespace GotEval.Contracts.Reading;

/// <summary>Where the rows of a sorted batch lie in its scratch blob.</summary>
[GenerateSerializer, Immutable]
internal sealed record BatchIndex(string Blob, Strand[] Strands)
{
    /// <summary>The lines of its file before those that it counts.</summary>
    [Id(0)]
    public long LinesBefore { get; init; }
}

/// <summary>The rows of a batch whose period is spelled alike, by ascending product. What the spelling means is settled later.</summary>
/// <param name="Slices">The slices of its table that they belong to. A row gives its place in this list.</param>
/// <param name="Blocks">Its blocks, which follow one another in the blob.</param>
[GenerateSerializer, Immutable]
internal sealed record Strand(int[] Slices, BatchBlock[] Blocks);

/// <summary>The rows of the products from <paramref name="First"/> to <paramref name="Last"/>, which can be decoded alone.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct BatchBlock(string First, string Last, int Rows, int Offset, int Length);
