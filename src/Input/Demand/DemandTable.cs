using GotEval.Input.Fields;
using GotEval.Input.Periods;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>All rows of one table's files, with keys still spelled as in those files. One thread fills it.</summary>
internal sealed class DemandTable(TableKind kind, IReadOnlyList<InputSource> sources, SortBudget budget) : IDisposable
{
    public TableKind Kind => kind;

    public IReadOnlyList<InputSource> Sources => sources;

    /// <summary>The products as written. The empty one stands for the rows of files that name none.</summary>
    public LabelTable Products { get; } = new();

    /// <summary>A file that has rows but no product column.</summary>
    public FileReading? FileWithoutProducts { get; set; }

    public List<PeriodColumn> Periods { get; } = [];

    public List<Slice> Slices { get; } = [];

    public RowLog Rows { get; } = new(budget);

    public long IgnoredRows { get; set; }

    /// <summary>The name of the column that holds the products, in the last file that has one.</summary>
    public string? ProductColumn { get; set; }

    public bool HasPublications { get; set; }

    public void Dispose() => Rows.Dispose();
}
