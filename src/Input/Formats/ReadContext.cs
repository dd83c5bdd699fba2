using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Ids;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats;

/// <summary>One reading of an <see cref="InputSet"/>: its checked options, and what it has found so far.</summary>
internal sealed class ReadContext
{
    private readonly List<FileReading> _files = [];
    private readonly List<string> _notes = [];
    private readonly Dictionary<FileReading, InputSource> _reopenable = [];
    private (InputSource Source, FileReading File, Lazy<OpenFile> Open)? _peeked;

    public ReadContext(InputOptions options, CancellationToken cancellation)
    {
        if (!(double.IsFinite(options.CostPower) && options.CostPower > 0))
        {
            throw new BadInputException("--cost-power must be a number above zero, such as 2.");
        }

        Options = options;
        Cancellation = cancellation;
        Filters = new RowFilters(options.Where);
        Headers = new GivenHeaders(options.Headers);
        Columns = new ColumnNames(options.Columns, Filters.ColumnsNamed);
        Calendar = new CalendarOptions(options);
        IgnoredProducts = options.IgnoredProducts.Count == 0 ? null : new IgnoredProducts(options.IgnoredProducts);
        IdPattern = options.IdPattern is null ? null : new IdPattern(options.IdPattern);
        Encoding = options.Encoding is null ? null : TextDecoding.Named(options.Encoding);
    }

    public InputOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public ColumnNames Columns { get; }

    public RowFilters Filters { get; }

    public GivenHeaders Headers { get; }

    public CalendarOptions Calendar { get; }

    public IgnoredProducts? IgnoredProducts { get; }

    public IdPattern? IdPattern { get; }

    public Encoding? Encoding { get; }

    public ProblemList Problems { get; init; } = new(capacity: 0);

    /// <summary>Whether demand keeps its own period within a pool.</summary>
    public bool KeepsSteps { get; init; }

    /// <summary>The run's settings, whose rules for missing rows a pool must apply before it adds them up.</summary>
    public ScoreSettings? Settings { get; init; }

    /// <inheritdoc cref="InputSet.Apart"/>
    public FilesApart? Apart { get; init; }

    /// <summary>Whether these are all the files, so that what none of them has is missing.</summary>
    public bool HasAllFiles => Apart?.IsWhole != false;

    /// <summary>The periods within a pool, once the keys are settled.</summary>
    public SubPeriods? SubPeriods { get; set; }

    public ReadSizes Sizes { get; set; } = ReadSizes.Usual;

    /// <summary>The sources that silos read, of which only the heads need be read here.</summary>
    public HashSet<InputSource> Shared { get; } = [];

    /// <summary>Hears what share of those sources' bytes has been read.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>The geography with <see cref="SubPeriods"/>.</summary>
    /// <exception cref="BadInputException">That makes too many places.</exception>
    public Geography WithSubPeriods(Geography geography) =>
        SubPeriods is not { Count: var steps } ? geography
        : (long)steps * geography.Locales.Count <= SubPeriods.MostPlaces ? geography with { SubPeriods = SubPeriods }
        : throw new BadInputException(
            $"--early-cost and --late-cost take up to {Wording.Number(SubPeriods.MostPlaces)} locales times periods, and there are "
                + $"{Wording.Number(geography.Locales.Count)} times {Wording.Number(steps)}. "
                + "Give a shorter --pool, longer periods or fewer locales."
        );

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

    /// <summary>One table's files, while other tables may still be read.</summary>
    public List<FileReading> FilesOf(TableKind kind)
    {
        lock (_files)
        {
            return _files.FindAll(file => file.Table == kind);
        }
    }

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    /// <summary>Opens each file of a table in turn, in an order that does not depend on how they were listed.</summary>
    public void ReadFiles(TableKind kind, IEnumerable<InputSource> sources, Action<Table> read, CancellationToken cancellation) =>
        ReadFiles(kind, sources, (table, _) => read(table), cancellation);

    public void ReadFiles(TableKind kind, IEnumerable<InputSource> sources, Action<Table, InputSource> read, CancellationToken cancellation)
    {
        foreach (var source in InOrder(sources))
        {
            var peeked = _peeked is { } ahead && ahead.Source == source && ahead.File.Table == kind ? _peeked : null;
            var file = peeked?.File ?? new FileReading(kind, source.Name);
            lock (_files)
            {
                _files.Add(file);
            }

            Problems.Attempt(() =>
            {
                if (peeked is not null)
                {
                    _peeked = null;
                }

                using var open = peeked?.Open.Value ?? new OpenFile(source, file, this, cancellation);
                read(open.Table, source);
                file.Sha256 = open.Sha256 ?? file.Sha256;
                if (open.CanReopen)
                {
                    lock (_reopenable)
                    {
                        _reopenable[file] = source;
                    }
                }
            });
        }
    }

    /// <summary>
    /// A table's first file, for its head alone. It stays open for <c>ReadFiles</c>, which reports any fault in it.
    /// </summary>
    public Table? Peek(TableKind kind, IEnumerable<InputSource> sources)
    {
        var source = InOrder(sources).First();
        var file = new FileReading(kind, source.Name);
        _peeked ??= (source, file, new(() => new OpenFile(source, file, this, Cancellation)));
        try
        {
            return _peeked.Value.Open.Value.Table;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>Closes a file that was peeked at and then never read.</summary>
    public void ClosePeeked()
    {
        if (_peeked?.Open is { IsValueCreated: true } open)
        {
            open.Value.Dispose();
        }

        _peeked = null;
    }

    /// <summary>Opens a file that has been read, to explain an error in it. Null if it can be read only once.</summary>
    public OpenFile? Reopen(FileReading file) =>
        _reopenable.TryGetValue(file, out var source)
            ? new OpenFile(source, new FileReading(file.Table, file.Name), this, Cancellation)
            : null;

    public static IEnumerable<InputSource> InOrder(IEnumerable<InputSource> sources) =>
        sources.DistinctBy(source => source.FullPath ?? (object)source).OrderBy(source => source.Name, StringComparer.Ordinal);
}
