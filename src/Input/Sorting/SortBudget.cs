namespace GotEval.Input.Sorting;

/// <summary>How much of one table may stay in memory.</summary>
/// <param name="BatchRows">The rows that are sorted at once.</param>
/// <param name="BatchesInMemory">The full batches that are kept. Later ones go to a temporary file.</param>
internal sealed record SortBudget(int BatchRows, int BatchesInMemory)
{
    /// <summary>144 MB a table, or six million rows.</summary>
    public static SortBudget Default { get; } = new(1 << 19, 12);
}
