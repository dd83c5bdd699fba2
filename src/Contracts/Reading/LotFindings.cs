using GotEval.Contracts.Demand;

namespace GotEval.Contracts.Reading;

/// <summary>What the checks of the whole input need to know of one lot.</summary>
[GenerateSerializer, Immutable]
internal sealed record LotFindings
{
    [Id(0)]
    public required ProductTally[] Products { get; init; }

    /// <summary>The sides that each of the lot's periods has, which is none if it has no rows.</summary>
    [Id(1)]
    public required Sides[] Periods { get; init; }

    [Id(2)]
    public required WeightedSum[] Locales { get; init; }

    [Id(3)]
    public required Series[] Series { get; init; }

    [Id(4)]
    public required LoneKeys OnlyForecasts { get; init; }

    [Id(5)]
    public required LoneKeys OnlyActuals { get; init; }

    [Id(6)]
    public required RepeatFindings Repeats { get; init; }
}

/// <summary>What the keys of a product or period have had.</summary>
[Flags]
internal enum Sides : byte
{
    None = 0,
    OnlyForecasts = 1,
    OnlyActuals = 2,
    Both = 4,
}

[GenerateSerializer, Immutable]
internal readonly record struct ProductTally(string Product, Sides Sides, WeightedSum Actuals);

/// <summary>A sum of values, each weighted irregularly by where and when it falls, and how many they are.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct WeightedSum(double Value, long Count)
{
    public static WeightedSum operator +(WeightedSum a, WeightedSum b) => new(a.Value + b.Value, a.Count + b.Count);
}

/// <summary>How many keys have only one side, and the first few.</summary>
[GenerateSerializer, Immutable]
internal sealed record LoneKeys(long Count, ProductPeriodKey[] First);

/// <param name="Summed">The rows that were added to another.</param>
/// <param name="Replaced">The rows that a later one replaced.</param>
/// <param name="Revised">For each file in which a newer value displaced an older one, the first such slice.</param>
/// <param name="Conflicts">The first rows that no rule settles.</param>
[GenerateSerializer, Immutable]
internal sealed record RepeatFindings(long Summed, long Replaced, int[] Revised, RowConflict[] Conflicts);

/// <summary>Two rows of one key that cannot both stand.</summary>
/// <param name="Kind">Why not.</param>
/// <param name="Product">Their product.</param>
/// <param name="First">One of them.</param>
/// <param name="Second">The other.</param>
/// <param name="AreCopies">Whether most repeated keys of their vector have one value.</param>
[GenerateSerializer, Immutable]
internal sealed record RowConflict(ConflictKind Kind, string Product, RowPlace First, RowPlace Second, bool AreCopies = false);

[GenerateSerializer, Immutable]
internal readonly record struct RowPlace(int Slice, long Line, int Locale, double Value);

internal enum ConflictKind
{
    Repeated,
    ActualsDisagree,
    NoMedian,
    Overflow,
}
