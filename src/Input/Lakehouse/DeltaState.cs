namespace GotEval.Input.Lakehouse;

/// <summary>What the actions of a Delta log come to, as far as it decides which rows a table has.</summary>
internal sealed class DeltaState
{
    /// <summary>Each current file by its path as the log spells it, and by its deletion vector, which is empty if it has none.</summary>
    /// <remarks>One commit may add a path with one vector and remove it with another, in either order.</remarks>
    public HashSet<(string Path, string Vector)> Files { get; } = [];

    /// <summary>The table's schema as JSON.</summary>
    public string? Schema { get; set; }

    public List<string> PartitionColumns { get; set; } = [];

    /// <summary>What a reader must understand.</summary>
    public List<string> Features { get; set; } = [];

    /// <summary>Names a deletion vector by where it is kept.</summary>
    public static string VectorOf(string? place, int? offset) => place is null ? "" : FormattableString.Invariant($"{place}@{offset}");
}
