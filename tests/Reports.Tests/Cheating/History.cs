using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Input.Periods;
using GotEval.Scoring;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;
using MathNet.Numerics.Distributions;

namespace GotEval.Reports.Tests;

/// <summary>Simulated sales whose true shares are known: 25 products over 12 periods, on a map of 16 locales.</summary>
internal sealed class History
{
    private const int Products = 25;
    private const int Periods = 12;
    private const int Locales = 16;

    private static readonly ushort[] Everywhere = [.. Enumerable.Range(0, Locales).Select(locale => (ushort)locale)];

    private readonly Geography _map;
    private readonly double[][] _shares;

    /// <summary>Locales lie anywhere in a square of 3,000 km, or within 30 km of one of three cities in it.</summary>
    public History(Random random, bool isClustered, int sales, Func<Random, double>? size)
    {
        var cities = Enumerable
            .Range(0, isClustered ? 3 : Locales)
            .Select(_ => (X: 3000 * random.NextDouble(), Y: 3000 * random.NextDouble()))
            .ToList();
        _map = new Geography(GeographyKind.Euclidean, [.. Everywhere.Select(index => Near(index, cities[index % cities.Count]))]);
        var costs = _map.ToCostMatrix();
        Centre = Everywhere.MinBy(from => Everywhere.Sum(to => costs[from, to]));
        _shares = [.. Enumerable.Range(0, Products).Select(_ => Shares([.. Everywhere.Select(_ => LogNormal.Sample(random, 0, 1))]))];
        Actuals = Each(shares =>
        {
            var sold = new double[Locales];
            NoiseFloor.DrawMultinomial(random, sales, shares, sold);
            return size is null
                ? sold
                : Array.ConvertAll(sold, count => Math.Round(Enumerable.Range(0, (int)count).Sum(_ => size(random)), 2));
        });

        Locale Near(int index, (double X, double Y) city) =>
            new($"{index:00}", X: city.X + (30 * random.NextDouble()), Y: city.Y + (30 * random.NextDouble()));
    }

    /// <summary>The locale nearest to all others.</summary>
    public int Centre { get; }

    /// <summary>For each cell, by period and then product.</summary>
    public double[][] Actuals { get; }

    /// <summary>Something made of each cell's true shares.</summary>
    public double[][] Each(Func<double[], double[]> of) =>
        [.. Enumerable.Range(0, Products * Periods).Select(cell => of(_shares[cell % Products]))];

    /// <summary>Scores the models and the true shares, and sets each model against those.</summary>
    public List<ModelComparison> Judge(Dictionary<string, double[][]> models)
    {
        const string Truth = "truth";
        var forecasts = models.Append(new(Truth, Each(shares => shares))).OrderBy(model => model.Key, StringComparer.Ordinal).ToList();
        var (series, periods) = (
            forecasts.ConvertAll(model => new Series(model.Key, "")),
            Enumerable.Range(0, Periods).Select(period => new Period($"{period}")).ToList()
        );
        var shard = DemandShard.Of(
            Actuals.Select(
                (sold, cell) =>
                    new ProductPeriod(
                        new(periods[cell / Products], $"{cell % Products}"),
                        new(Everywhere, sold),
                        [.. series.Zip(forecasts, (one, model) => new SeriesForecast(one, new(Everywhere, model.Value[cell])))]
                    )
            )
        );
        var (measures, costs) = (MeasureList.Standard.For(new ScoreSettings()), new RunCosts(_map));
        var (scorer, table) = (
            new CellScorer(new SolverSet(SolverSet.Usual), costs, measures, default),
            ScoreTable.Empty(measures.Stored, shard.Cells.Length)
        );
        for (var cell = 0; cell < table.Count; cell++)
        {
            scorer.Score(shard, cell, table, cell);
        }

        scorer.Finish();
        var (ledger, tallies) = (new ScoreLedger(series, periods, measures), series.ConvertAll(_ => new Tally(measures)));
        foreach (var (cell, line) in table.Lines().Index())
        {
            ledger.Add(line);
            tallies[cell % series.Count].Add(new ScoreRow(line.Status, line.Figures));
        }

        ledger.Close();
        var run = new RunInfo(default) { CostScale = costs.Matrix.LargestFinite };
        var judgement = new Judgement(ledger, run, [.. series.Zip(tallies, (one, tally) => tally.ToAggregate(one, null))], Truth);
        return [.. judgement.Rows().Where(row => row.Model != Truth)];
    }

    private static double[] Shares(double[] sizes) => [.. sizes.Select(size => size / sizes.Sum())];
}
