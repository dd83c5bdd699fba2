namespace GotEval.Reports.Site;

/// <summary>One page of a list. A number past the end gives the last page, since lists shrink.</summary>
internal sealed class Paged<T>(IReadOnlyList<T> all, int page, int size)
{
    public int Total => all.Count;

    public int Pages => Math.Max(1, (all.Count + size - 1) / size);

    /// <summary>From 1.</summary>
    public int Page => Math.Clamp(page, 1, Pages);

    public int Skipped => (Page - 1) * size;

    public IReadOnlyList<T> Rows => field ??= [.. all.Skip(Skipped).Take(size)];
}
