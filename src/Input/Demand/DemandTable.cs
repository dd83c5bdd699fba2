using GotEval.Input.Exchange;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>All rows of one table's files, with keys still spelled as in those files. One thread fills it.</summary>
internal sealed class DemandTable(TableKind kind, IReadOnlyList<InputSource> sources, RowLog rows)
{
    public TableKind Kind => kind;

    public IReadOnlyList<InputSource> Sources => sources;

    /// <summary>Whether it holds just one piece of a file, and so knows nothing of the rows before.</summary>
    public bool IsPiece { get; init; }

    /// <summary>A file that has rows but no product column.</summary>
    public FileReading? FileWithoutProducts { get; set; }

    public List<PeriodColumn> Periods { get; } = [];

    public List<Slice> Slices { get; } = [];

    public RowLog Rows => rows;

    public long IgnoredRows { get; set; }

    /// <summary>The name of the column that holds the products, in the last file that has one.</summary>
    public string? ProductColumn { get; set; }

    public bool HasPublications { get; set; }
}
