namespace GotEval.Service.Tests.Histories;

/// <summary>One row of demand. Actuals have no model.</summary>
internal readonly record struct RowId(string? Model, string Horizon, string Product, string Period, string Locale)
{
    /// <summary>The forecast or the actuals that it is a row of.</summary>
    public RowId Side => this with { Locale = "" };

    public override string ToString() => $"{Period} {Product} {Model} {Horizon} {Locale}";
}

internal sealed class Rows : Dictionary<RowId, int>
{
    public Rows() { }

    public Rows(IEnumerable<KeyValuePair<RowId, int>> rows)
        : base(rows) { }

    public string Csv(bool actuals) =>
        (actuals ? "product,period,locale,actual\n" : "model,horizon,product,period,locale,forecast\n")
        + string.Concat(this.Where(row => row.Key.Model is null == actuals).Select(row => LineOf(row.Key, row.Value)));

    public static string LineOf(RowId row, int value) =>
        $"{(row.Model is null ? "" : $"{row.Model},{row.Horizon},")}{row.Product},{row.Period},{row.Locale},{value}\n";
}

/// <summary>The scorecard's rule, with no store, no runs and no solver: a table of rows, and the corrections over it.</summary>
internal sealed class PlainScorecard
{
    /// <summary>Three towns on a road, where the cost of moving demand has a closed form.</summary>
    public const string Locales = "locale,x,y\na,0,0\nb,100,0\nc,300,0\n";

    private readonly SortedDictionary<string, Rows> _files = new(StringComparer.Ordinal);
    private readonly Rows _runs = [];
    private readonly List<Fix> _fixes = [];

    /// <summary>Whether files' rows with one key add up.</summary>
    public bool Adds { get; init; }

    /// <summary>Plays the rule of the release that lost scores, to show that a history can tell the two apart.</summary>
    public bool LosesScores { get; init; }

    public IEnumerable<RunId> Corrections => _fixes.Where(fix => !fix.IsWithdrawn).Select(fix => fix.Run).Distinct();

    public Rows Source
    {
        get
        {
            var rows = new Rows(_runs);
            foreach (var (row, value) in _files.Values.SelectMany(file => file))
            {
                rows[row] = value + (Adds ? rows.GetValueOrDefault(row) : 0);
            }

            return rows;
        }
    }

    public Rows Demand
    {
        get
        {
            var rows = Source;
            var sides = rows.Keys.Select(row => row.Side).ToHashSet();
            _fixes
                .FindAll(fix => fix.Holds && fix.Source == ValueOf(rows, fix.Row) && sides.Contains(fix.Row.Side))
                .ForEach(fix => rows[fix.Row] = fix.Value);
            return rows;
        }
    }

    /// <summary>Each cell of the periods in which some forecast meets actuals, with its totals and the cost of moving its demand.</summary>
    public SortedDictionary<string, string> Scores()
    {
        var sides = Demand.ToLookup(row => row.Key.Side, row => (row.Key.Locale, row.Value));
        var cells = sides
            .Where(side => side.Key.Model is not null)
            .Select(side => (side.Key, Forecast: side, Actuals: sides[side.Key with { Model = null, Horizon = "" }]))
            .ToList();
        var scored = cells.Where(cell => cell.Actuals.Any()).Select(cell => cell.Key.Period).ToHashSet();
        return new(
            cells
                .Where(cell => scored.Contains(cell.Key.Period))
                .ToDictionary(
                    cell => KeyOf(new(new(cell.Key.Model!, cell.Key.Horizon), cell.Key.Product, new(cell.Key.Period))),
                    cell =>
                        !cell.Actuals.Any()
                            ? "no actuals"
                            : TextOf(
                                cell.Forecast.Sum(row => row.Value),
                                cell.Actuals.Sum(row => row.Value),
                                Distance(cell.Forecast, cell.Actuals)
                            )
                ),
            StringComparer.Ordinal
        );

        static double Distance(IEnumerable<(string Locale, int Value)> forecast, IEnumerable<(string Locale, int Value)> actuals) =>
            (100 * Math.Abs(ShareIn(forecast, "a") - ShareIn(actuals, "a")))
            + (200 * Math.Abs(ShareIn(forecast, "c") - ShareIn(actuals, "c")));

        static double ShareIn(IEnumerable<(string Locale, int Value)> rows, string town) =>
            rows.Where(row => row.Locale == town).Sum(row => row.Value) / (double)rows.Sum(row => row.Value);
    }

    public static string KeyOf(CellKey key) => $"{key.Period} {key.Product} {key.Series.Model} {key.Series.Horizon}";

    /// <summary>Rounded off the grid of small fractions, so that a solver's last bits cannot tip a digit.</summary>
    public static string TextOf(double forecast, double actual, double distance) =>
        FormattableString.Invariant($"{forecast} {actual} {distance + (Math.PI / 1e5):F3}");

    /// <summary>A run replaces the forecasts and actuals that it has.</summary>
    public void Take(Rows run)
    {
        var sides = run.Keys.Select(row => row.Side).ToHashSet();
        var products = run.Keys.Where(row => row.Model is null).Select(row => (row.Product, row.Period)).ToHashSet();
        Remove(row => sides.Contains(row.Side) || (LosesScores && products.Contains((row.Product, row.Period))));
        run.ToList().ForEach(row => _runs[row.Key] = row.Value);
        EndOutdated();
    }

    /// <summary>Files replace their own rows. Their names must sort as their nights do.</summary>
    public void Take(Dictionary<string, Rows> files, IEnumerable<string> lookBack)
    {
        _files.Keys.Except(lookBack).Where(_ => LosesScores).ToList().ForEach(name => _files.Remove(name));
        files.ToList().ForEach(file => _files[file.Key] = file.Value);
        EndOutdated();
    }

    /// <summary>The rows that there would be with some more files.</summary>
    public Rows Beside(Dictionary<string, Rows> files)
    {
        var copy = new PlainScorecard();
        copy.Take(files.UnionBy(_files, file => file.Key).ToDictionary(), []);
        return copy.Source;
    }

    public void Correct(RunId run, Rows rows)
    {
        var (source, demand) = (Source, Demand);
        foreach (var (row, value) in rows.Where(row => ValueOf(demand, row.Key) != row.Value))
        {
            var replaced = _fixes.Find(fix => fix.Holds && fix.Row == row);
            replaced?.Holds = false;
            _fixes.Add(new(run, row, value, ValueOf(source, row), replaced));
        }
    }

    public void Undo(RunId run)
    {
        foreach (var fix in _fixes.FindAll(fix => fix.Run == run))
        {
            var earlier = fix.Replaced;
            while (earlier is { IsWithdrawn: true })
            {
                earlier = earlier.Replaced;
            }

            earlier?.Holds |= fix.Holds && earlier.Source == fix.Source;
            (fix.Holds, fix.IsWithdrawn) = (false, true);
        }
    }

    public void Forget(Func<RowId, bool> isGone)
    {
        Remove(isGone);
        _fixes.RemoveAll(fix => isGone(fix.Row));
    }

    private static int? ValueOf(Rows rows, RowId row) => rows.TryGetValue(row, out var value) ? value : null;

    private void Remove(Func<RowId, bool> isGone) => _runs.Keys.Where(isGone).ToList().ForEach(row => _runs.Remove(row));

    private void EndOutdated()
    {
        var source = Source;
        _fixes.FindAll(fix => source.TryGetValue(fix.Row, out var value) && value != fix.Source).ForEach(fix => fix.Holds = false);
    }

    private sealed class Fix(RunId run, RowId row, int value, int? source, Fix? replaced)
    {
        public RunId Run => run;

        public RowId Row => row;

        public int Value => value;

        public int? Source => source;

        public Fix? Replaced => replaced;

        public bool Holds { get; set; } = true;

        public bool IsWithdrawn { get; set; }
    }
}
