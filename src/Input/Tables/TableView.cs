using GotEval.Input.Fields;

namespace GotEval.Input.Tables;

/// <summary>A table in another shape. It passes on whatever it does not override, and leaves the inner table to its owner.</summary>
internal abstract class TableView : Table
{
    /// <param name="inner">The table as it was.</param>
    /// <param name="added">The names of columns that follow its own. Their <see cref="Table.Text"/> is the view's to give.</param>
    protected TableView(Table inner, params IEnumerable<string> added)
        : base(inner.File)
    {
        (Inner, InnerWidth) = (inner, inner.Header.Count);
        (Header, HeaderLine, Separator) = ([.. inner.Header, .. added], inner.HeaderLine, inner.Separator);
    }

    protected Table Inner { get; }

    protected int InnerWidth { get; }

    public override bool CanSplit => Inner.CanSplit;

    public sealed override (long End, long Lines) Reached => Inner.Reached;

    public sealed override void MoveTo(TablePiece piece) => Inner.MoveTo(piece);

    public sealed override bool MoveNext()
    {
        while (Inner.MoveNext())
        {
            (Line, Outline) = (Inner.Line, Inner.Outline);
            if (TakeRow())
            {
                return true;
            }
        }

        Finish();
        return false;
    }

    public override ReadOnlySpan<char> Text(int column) => Inner.Text(column);

    public override ReadOnlySpan<char> TextOrEmpty(int column) => IsOwn(column) ? Text(column) : Inner.TextOrEmpty(column);

    public override bool TryGetNumber(int column, out double number) =>
        IsOwn(column) ? base.TryGetNumber(column, out number) : Inner.TryGetNumber(column, out number);

    public override ColumnContent ContentOf(int column) => column < InnerWidth ? Inner.ContentOf(column) : ColumnContent.Text;

    public override IReadOnlyList<string> Head(int column) => column < InnerWidth ? Inner.Head(column) : [];

    public override bool HoldsInstants(int column) => column < InnerWidth && Inner.HoldsInstants(column);

    /// <summary>Whether the view gives a column's fields itself.</summary>
    protected virtual bool IsOwn(int column) => column >= InnerWidth;

    /// <summary>Reshapes the inner table's current row, or returns false to leave it out.</summary>
    protected virtual bool TakeRow() => true;

    /// <summary>Called after the last row.</summary>
    protected virtual void Finish() { }
}
