namespace GotEval.Contracts;

internal static class SortedLists
{
    /// <summary>The index of the first item that is not below a key, or the count if all are.</summary>
    public static int FirstFrom<T, TKey>(this IReadOnlyList<T> sorted, TKey key, Func<T, TKey, int> compare)
    {
        var (low, high) = (0, sorted.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = compare(sorted[middle], key) < 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
