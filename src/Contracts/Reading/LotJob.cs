namespace GotEval.Contracts.Reading;

/// <summary>Gathers a range of keys from every batch, merges their rows into demand, and stores that as shards.</summary>
/// <param name="Number">Its place among the lots.</param>
/// <param name="Keys">Its keys.</param>
/// <param name="Parts">The stretches of blocks that may hold them.</param>
/// <param name="Slices">What the slices in those blocks are scored as, in the order of all slices.</param>
/// <param name="Periods">The periods that it may hold, in stored order.</param>
/// <param name="Rules">What all lots share.</param>
[GenerateSerializer, Immutable]
internal sealed record LotJob(int Number, KeyRange Keys, LotPart[] Parts, SliceRule[] Slices, string[] Periods, MergeRules Rules) : ReadJob
{
    /// <inheritdoc cref="ReadSizes.ShardWork"/>
    [Id(0)]
    public double ShardWork { get; init; }

    public override string Name => $"lot-{Number}";
}

/// <summary>Consecutive blocks of one strand.</summary>
/// <param name="Blob">Their batch.</param>
/// <param name="Offset">Where they start in it.</param>
/// <param name="Length">Their bytes.</param>
/// <param name="Rows">Their rows.</param>
/// <param name="LinesBefore">What to add to their lines.</param>
/// <param name="Slices">For each slice of the strand its place among the lot's, or -1 if its rows are not for this lot.</param>
[GenerateSerializer, Immutable]
internal sealed record LotPart(string Blob, int Offset, int Length, int Rows, long LinesBefore, int[] Slices);

/// <param name="Vectors">The vectors that a product and period can have, forecasts first and in <see cref="Series.Order"/>.</param>
/// <param name="Locales">How many locales there are.</param>
/// <param name="Places">The locales times the steps that a pooled period keeps apart.</param>
/// <param name="Duplicates">The user's rule for rows that nothing tells apart.</param>
/// <param name="Unnamed">The product of rows that name none.</param>
[GenerateSerializer, Immutable]
internal sealed record MergeRules(VectorKey[] Vectors, int Locales, int Places, DuplicateRule Duplicates, string Unnamed);

/// <summary>Names a vector of demand over the locales, within one product and period.</summary>
/// <param name="IsActual">Whether it holds actuals.</param>
/// <param name="Series">Its series. A table that has both sides repeats the actuals for each series, and the copies must agree.</param>
/// <param name="IsCopy">Whether it is such a copy.</param>
[GenerateSerializer, Immutable]
internal sealed record VectorKey(bool IsActual, Series Series, bool IsCopy);

/// <summary>What the rows of one slice are scored as, and what decides between them and others with their key.</summary>
/// <param name="Slice">Its place among the slices of all tables.</param>
/// <param name="File">The same for the first slice of its file.</param>
/// <param name="Period">Its period's place among the lot's.</param>
/// <param name="Vector">Its vector's place among all.</param>
/// <param name="FirstPlace">The place of its first locale.</param>
/// <param name="Part">Tells the periods within one pool apart.</param>
/// <param name="Kind">The kind of its rows, as the reader numbers them.</param>
/// <param name="Variant">The level of a quantile or the id of a sample.</param>
/// <param name="Published">When its values were published, if its file says.</param>
/// <param name="Cutoff">Its cutoff's label, if it has one.</param>
/// <param name="LeastParts">How many periods of its pool a locale needs rows for, or its sum is unknown.</param>
/// <param name="HasDecimalComma">Whether its column turned out to have decimal commas.</param>
[GenerateSerializer, Immutable]
internal sealed record SliceRule(
    int Slice,
    int File,
    int Period,
    int Vector,
    int FirstPlace,
    long Part,
    int Kind,
    string Variant,
    DateTime? Published,
    string? Cutoff,
    int LeastParts,
    bool HasDecimalComma
);
