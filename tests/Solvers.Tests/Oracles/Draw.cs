namespace GotEval.Solvers.Tests;

/// <summary>Random cost tables and quantities for one number of locales.</summary>
internal sealed class Draw
{
    private readonly Random _random;
    private readonly int _maxSize;

    public Draw(int seed, int maxSize, int minSize = 2)
    {
        // Neighbouring seeds give System.Random related sequences, so they are scattered first.
        _random = new Random((int)((ulong)seed * 0x9E3779B97F4A7C15 >> 33));
        _maxSize = maxSize;
        Size = _random.Next(minSize, maxSize + 1);
    }

    public int Size { get; }

    public Draw Resized() => new(_random.Next(), _maxSize);

    public double Uniform() => _random.NextDouble();

    public double Decades(int low, int high) => Math.Pow(10, low + ((high - low) * Uniform()));

    public T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    public double[] Masses() => Each(() => 0.01 + Uniform());

    public double[] Counts() => NotAllZero(Each(() => _random.Next(4)));

    public double[] Sparse() => NotAllZero(Each(() => Uniform() < 0.15 ? _random.Next(1, 4) : 0));

    public double[] Spike() => NotAllZero(new double[Size]);

    public double[] Spread(int orders) => Each(() => Decades(-orders, 0));

    public double[] AnyMasses() => Pick(Masses, Counts, Sparse, () => Spread(12), () => Spread(3), () => Each(() => 1))();

    /// <summary>The quantities of one to eight of the locales that have any, and zero elsewhere.</summary>
    public double[] FewOf(double[] quantities)
    {
        var kept = Enumerable
            .Range(0, quantities.Length)
            .Where(locale => quantities[locale] > 0)
            .OrderBy(_ => Uniform())
            .Take(_random.Next(1, 9))
            .ToHashSet();
        return [.. quantities.Select((quantity, locale) => kept.Contains(locale) ? quantity : 0)];
    }

    public CostMatrix Plane() => CostMatrix.Euclidean(Each(Uniform), Each(Uniform));

    public CostMatrix Sphere() => CostMatrix.GreatCircle(Each(() => 20 + (45 * Uniform())), Each(() => -160 + (95 * Uniform())));

    public CostMatrix Line() => Table((i, j) => Math.Abs(i - j));

    public CostMatrix Grid()
    {
        var side = (int)Math.Ceiling(Math.Sqrt(Size));
        return Table((i, j) => 0.1 * (Math.Abs((i / side) - (j / side)) + Math.Abs((i % side) - (j % side))));
    }

    public CostMatrix SharedPoints() => CostMatrix.Euclidean(Each(() => _random.Next(3)), Each(() => _random.Next(2)));

    public CostMatrix AnyCosts() =>
        Pick(
            Plane,
            Sphere,
            Line,
            Grid,
            SharedPoints,
            () => Plane().Pow(2),
            () => Table((_, _) => Uniform()),
            () => Table((_, _) => _random.Next(3))
        )();

    public CostMatrix Table(Func<int, int, double> cost) =>
        CostMatrix.FromValues(Size, Size, [.. Enumerable.Range(0, Size * Size).Select(lane => cost(lane / Size, lane % Size))]);

    public CostMatrix Forbid(CostMatrix costs, double fraction) =>
        Table((i, j) => i != j && Uniform() < fraction ? double.PositiveInfinity : costs[i, j]);

    public CostMatrix Dented(CostMatrix costs) => Table((i, j) => costs[i, j] * (Uniform() < 0.02 ? 0.3 : 1));

    public CostMatrix InUnit(CostMatrix costs, double unit) => Table((i, j) => costs[i, j] * unit);

    public Case Forecast(CostMatrix costs, double[] actual, double error) =>
        new(costs, [.. actual.Select(units => units * (1 + (error * (Uniform() - 0.5))))], actual);

    /// <summary>The same counts in another order, so that the totals agree and the simplex is degenerate.</summary>
    public Case Shuffled(CostMatrix costs, double[] actual) => new(costs, [.. actual.OrderBy(_ => Uniform())], actual);

    private double[] Each(Func<double> next) => [.. Enumerable.Range(0, Size).Select(_ => next())];

    private double[] NotAllZero(double[] masses)
    {
        masses[_random.Next(Size)]++;
        return masses;
    }
}
