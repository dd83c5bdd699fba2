using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A layout with several rows for each forecast, of which some make its point forecast.</summary>
/// <param name="variant">The column that tells rows of one kind apart: a quantile's level, or a sample's id.</param>
internal abstract class ForecastRows(int variant)
{
    public int Variant => variant;

    /// <summary>The kind of the current row.</summary>
    public abstract RowKind Judge(Table table, int period);

    /// <summary>Called after the last row.</summary>
    public virtual void Finish(FileReading file) { }

    /// <summary>Whether rows of a kind, kept while they were read, turned out not to be needed.</summary>
    public virtual bool Discards(RowKind kind) => false;
}
