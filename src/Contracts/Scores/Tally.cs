namespace GotEval.Contracts.Scores;

/// <summary>Sums over cells, from which an <see cref="Aggregate"/> is made. Add in a fixed order to get the same bits.</summary>
[GenerateSerializer]
internal sealed class Tally
{
    [Id(0)]
    private readonly List<double> _gots = [];

    [Id(1)]
    private readonly double[] _sums = new double[(int)Sum.Count];

    [Id(2)]
    private readonly double[] _weights = new double[(int)Sum.Count];

    [Id(3)]
    private readonly long[] _statuses = new long[(int)CellStatus.Failed + 1];

    private enum Sum
    {
        Got,
        Emd,
        Sinkhorn,
        Floor,
        Excess,
        Wape,
        Bias,
        Mae,
        SquaredError,
        TotalCost,
        Count,
    }

    [Id(4)]
    public long MissingLocales { get; private set; }

    [Id(5)]
    public long UnknownLocales { get; private set; }

    [Id(6)]
    public long Clipped { get; private set; }

    public long CountOf(CellStatus status) => _statuses[(int)status];

    public void Add(CellScore cell)
    {
        _statuses[(int)cell.Status]++;
        MissingLocales += cell.MissingLocales;
        UnknownLocales += cell.UnknownLocales;
        Clipped += cell.Clipped;
        if (cell.Status != CellStatus.NotConverged)
        {
            Add(Sum.TotalCost, cell.TotalCost, 1);
        }

        if (cell is not { Status: CellStatus.Scored, ActualTotal: { } actual })
        {
            return;
        }

        Add(Sum.Got, cell.Got * actual, actual);
        Add(Sum.Emd, cell.Emd * actual, actual);
        Add(Sum.Sinkhorn, cell.Sinkhorn * actual, actual);
        Add(Sum.Floor, cell.GotFloor * actual, actual);
        Add(Sum.Excess, cell.GotExcess * actual, actual);
        Add(Sum.Wape, cell.AbsoluteError, actual);
        Add(Sum.Bias, cell.ForecastTotal - actual, actual);
        Add(Sum.Mae, cell.AbsoluteError, cell.KnownLocales);
        Add(Sum.SquaredError, cell.SquaredError, cell.KnownLocales);
        if (cell.Got is { } got)
        {
            _gots.Add(got);
        }
    }

    public void Add(Tally other)
    {
        _gots.AddRange(other._gots);
        for (var sum = default(Sum); sum < Sum.Count; sum++)
        {
            Add(sum, other._sums[(int)sum], other._weights[(int)sum]);
        }

        for (var status = 0; status < _statuses.Length; status++)
        {
            _statuses[status] += other._statuses[status];
        }

        MissingLocales += other.MissingLocales;
        UnknownLocales += other.UnknownLocales;
        Clipped += other.Clipped;
    }

    public Aggregate ToAggregate(Series series, Period? period, ScoreSettings settings)
    {
        _gots.Sort();
        return new Aggregate(series, period, _statuses.Sum(), CountOf(CellStatus.Scored), _weights[(int)Sum.Wape])
        {
            GotWeighted = Mean(Sum.Got),
            GotMean = _gots.Count > 0 ? _gots.Average() : null,
            GotMedian = Quantile(0.5),
            GotP90 = Quantile(0.9),
            EmdWeighted = Mean(Sum.Emd),
            SinkhornWeighted = Mean(Sum.Sinkhorn),
            Wape = Mean(Sum.Wape),
            Bias = Mean(Sum.Bias),
            Mae = Mean(Sum.Mae),
            Rmse = Mean(Sum.SquaredError) is { } squared ? Math.Sqrt(squared) : null,
            GotFloorWeighted = Mean(Sum.Floor),
            GotExcessWeighted = Mean(Sum.Excess),
            TotalCost = _weights[(int)Sum.TotalCost] > 0 ? _sums[(int)Sum.TotalCost] : null,
            Uncosted = settings.ChargesVolume ? _statuses.Sum() - CountOf(CellStatus.NoActuals) - (long)_weights[(int)Sum.TotalCost] : 0,
        };
    }

    private void Add(Sum sum, double? amount, double weight)
    {
        if (amount is { } known)
        {
            _sums[(int)sum] += known;
            _weights[(int)sum] += weight;
        }
    }

    private double? Mean(Sum sum) => _weights[(int)sum] > 0 ? _sums[(int)sum] / _weights[(int)sum] : null;

    private double? Quantile(double level)
    {
        if (_gots.Count == 0)
        {
            return null;
        }

        var position = level * (_gots.Count - 1);
        var below = (int)position;
        var above = Math.Min(below + 1, _gots.Count - 1);
        return _gots[below] + ((position - below) * (_gots[above] - _gots[below]));
    }
}
