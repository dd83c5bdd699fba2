namespace GotEval.Input.Tables;

/// <summary>A table that holds each column as codes into a list of values, so that many rows can be read without their text.</summary>
internal interface IColumnRuns
{
    /// <summary>Its columns. Any further ones of a view have one value throughout.</summary>
    int Width { get; }

    /// <summary>A column from the current row on, as far as it is decoded.</summary>
    ColumnRun RunOf(int column);

    /// <summary>Goes on by so many rows, all of which are in the runs.</summary>
    void Skip(int rows);
}

/// <param name="Values">The values. While this is the same object, a code means the same.</param>
/// <param name="Codes">Each row's place among them, which is negative for a null.</param>
internal readonly record struct ColumnRun(ColumnValues Values, ArraySegment<int> Codes);

/// <summary>A column's dictionary, or the values of some of its rows.</summary>
internal abstract class ColumnValues(int count)
{
    public int Count => count;

    /// <summary>All of them, if they are numbers. An unknown one is NaN.</summary>
    public virtual double[]? Numbers => null;

    /// <summary>One of them as text, which is good until the next call.</summary>
    public abstract ReadOnlySpan<char> Text(int code);

    /// <summary>The same as UTF-8, perhaps written into some room. Empty if that is no quicker to give.</summary>
    public virtual ReadOnlySpan<byte> Utf8(int code, Span<byte> room) => [];
}
