using GotEval.Contracts;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>Names a vector of demand over the locales, within one product and period.</summary>
/// <param name="IsActual">Whether it holds actuals.</param>
/// <param name="Series">Its series. A table that has both sides repeats the actuals for each series, and the copies must agree.</param>
/// <param name="IsCopy">Whether it is such a copy.</param>
internal sealed record VectorKey(bool IsActual, Series Series, bool IsCopy)
{
    public static IComparer<VectorKey> Order { get; } =
        Comparer<VectorKey>.Create(
            (a, b) =>
                a.IsActual != b.IsActual ? a.IsActual.CompareTo(b.IsActual)
                : a.IsCopy != b.IsCopy ? a.IsCopy.CompareTo(b.IsCopy)
                : Series.Order.Compare(a.Series, b.Series)
        );

    public static VectorKey Of(KeyedSlice keyed) =>
        new(keyed.Slice.IsActual, keyed.Series, keyed.Slice is { IsActual: true, File.Table: TableKind.Data });
}
