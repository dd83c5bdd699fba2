namespace GotEval.Input.Sorting;

/// <summary>Numbers keys in their order, so that they sort as integers.</summary>
internal static class Ranking
{
    /// <summary>The distinct items in order, and the place of each item among them.</summary>
    public static (T[] Distinct, int[] Ranks) Of<T>(T[] items, IComparer<T> order)
        where T : notnull
    {
        var ranks = new Dictionary<T, int>();
        foreach (var item in items)
        {
            ranks.TryAdd(item, 0);
        }

        var distinct = ranks.Keys.ToArray();
        Array.Sort(distinct, order);
        for (var i = 0; i < distinct.Length; i++)
        {
            ranks[distinct[i]] = i;
        }

        return (distinct, Array.ConvertAll(items, item => ranks[item]));
    }
}
