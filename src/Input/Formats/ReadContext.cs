using System.Text;
using GotEval.Contracts;
using GotEval.Input.Ids;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Sources;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats;

/// <summary>One reading of an <see cref="InputSet"/>: its checked options, and what it has found so far.</summary>
internal sealed class ReadContext
{
    private readonly List<FileReading> _files = [];
    private readonly List<string> _notes = [];

    public ReadContext(InputOptions options, CancellationToken cancellation)
    {
        if (!(double.IsFinite(options.CostPower) && options.CostPower > 0))
        {
            throw new BadInputException("--cost-power must be a number above zero, such as 2.");
        }

        Options = options;
        Cancellation = cancellation;
        Columns = new ColumnNames(options.Columns);
        DateFormat = DateFormat.Parse(options.DateFormat);
        IdPattern = options.IdPattern is null ? null : new IdPattern(options.IdPattern);
        Encoding = options.Encoding is null ? null : TextDecoding.Named(options.Encoding);
    }

    public InputOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public ColumnNames Columns { get; }

    public DateFormat DateFormat { get; }

    public IdPattern? IdPattern { get; }

    public Encoding? Encoding { get; }

    public ProblemList Problems { get; init; } = new(capacity: 0);

    public SortBudget Budget { get; init; } = SortBudget.Default;

    /// <summary>The files opened so far, by table. Within a table they are in order of name.</summary>
    public IEnumerable<FileReading> Files => _files.OrderBy(file => file.Table);

    /// <summary>The notes that are about no one file.</summary>
    public IReadOnlyList<string> GeneralNotes => _notes;

    /// <summary>All notes. One that many files share is given once.</summary>
    public IReadOnlyList<string> Notes =>
        [
            .. Files
                .SelectMany(file => file.Notes, (file, note) => (file.Name, Note: note))
                .GroupBy(entry => entry.Note, entry => Wording.FileName(entry.Name))
                .Select(files =>
                    $"{files.First()}{(files.Count() > 1 ? $" and {Wording.Count(files.Count() - 1, "other file")}" : "")}: {files.Key}"
                ),
            .. _notes,
        ];

    public void Note(string note) => _notes.Add(note);

    /// <summary>Opens each file of a table in turn, in an order that does not depend on how they were listed.</summary>
    public void ReadFiles(TableKind kind, IEnumerable<InputSource> sources, Action<Table> read, CancellationToken cancellation)
    {
        foreach (
            var source in sources
                .DistinctBy(source => source.FullPath ?? (object)source)
                .OrderBy(source => source.Name, StringComparer.Ordinal)
        )
        {
            var file = new FileReading(kind, source.Name);
            lock (_files)
            {
                _files.Add(file);
            }

            Problems.Attempt(() =>
            {
                using var bytes = new SourceBytes(source, file, cancellation);
                using var table = TableFormats.Open(bytes, file, this);
                read(PartitionedTable.Wrap(table, Columns));
                file.Sha256 = bytes.Sha256;
            });
        }
    }
}
