using GotEval.Client.Reading;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Scoring.Demand;
using GotEval.Storage.Formats;

namespace GotEval.Engine.Tests;

/// <summary>The compact forms lose no bit, and are as small as they are meant to be.</summary>
public sealed class CompactFormatTests
{
    private static readonly double[] Odd = [double.NaN, -0.0, -3, 1e300, 5e-324, 0.1 + 0.2, 4_398_046_511_104, 1e-10];

    [Theory]
    [InlineData("counts", 1.1)]
    [InlineData("cents", 2.1)]
    [InlineData("singles", 4.1)]
    [InlineData("doubles", 8.1)]
    [InlineData("odd", 8.1)]
    public void Demand_comes_back_to_the_bit(string kind, double bytesPerValue)
    {
        var random = new Random(1);
        var demand = Enumerable
            .Range(0, 200)
            .Select(product => new ProductPeriod(
                new(new Period($"{product / 70}"), $"é{product:000}"),
                product % 5 == 0 ? null : Rows(random, 400, product % 3 == 0 ? 0.02 : 1, Draw),
                [.. Enumerable.Range(0, product % 3).Select(model => new SeriesForecast(new($"m{model}", ""), Rows(random, 400, 1, Draw)))]
            ))
            .ToList();
        var shard = DemandShard.Of(demand);

        var blob = DemandFormat.Write(shard);

        Assert.Equal(demand.Select(Describe), DemandFormat.Read("blob", blob).Objects().Select(Describe));
        Assert.InRange(blob.Length, 1, bytesPerValue * shard.RowCount);

        double Draw() =>
            kind switch
            {
                "counts" => random.Next(100),
                "cents" => random.Next(16_000) / 100.0,
                "singles" => random.NextSingle() * 1e-3f,
                "doubles" => random.NextDouble(),
                _ => random.Next(40) < Odd.Length ? Odd[random.Next(Odd.Length)] : random.Next(9),
            };
    }

    [Theory]
    [InlineData("mirror-descent", 52, 1, 6)]
    [InlineData("mirror-descent", 300, 0.02, 1.5)]
    [InlineData("exact", 9, 0.6, 12)]
    [InlineData("sinkhorn", 9, 0.6, 12)]
    public void A_plan_comes_back_to_the_bit(string solver, int locales, double sold, double bytesPerLane)
    {
        var random = new Random(locales);
        var places = Enumerable.Range(0, locales).Select(index => new Locale($"{index}", X: random.NextDouble(), Y: random.NextDouble()));
        var shard = DemandShard.Of(
            Enumerable
                .Range(0, 60)
                .Select(product => new ProductPeriod(
                    new(new Period("1"), $"{product}"),
                    Rows(random, locales, sold, Draw),
                    [new(new("", ""), Rows(random, locales, 0.95, Draw))]
                ))
        );
        var measures = MeasureList.Standard.For(new ScoreSettings { Solver = solver, MaxIterations = solver == "sinkhorn" ? 20 : null });
        var scorer = new CellScorer(
            new SolverSet(SolverSet.Usual),
            new RunCosts(new Geography(GeographyKind.Euclidean, [.. places])),
            measures,
            default
        );
        var (table, format, read) = (ScoreTable.Empty(measures.Stored, 1), new PlanFormat(locales), new PlanLanes());
        var (lanes, bytes) = (0, 0);

        for (var cell = 0; cell < shard.Cells.Length; cell++)
        {
            scorer.Score(shard, cell, table, 0);
            var (writer, forecast, actuals) = (new ByteWriter(), shard.Cells[cell].Forecast, shard.Groups[cell].Actuals!.Value);
            format.Write(writer, scorer.Plan, shard[forecast], shard[actuals]);
            format.Read(writer.Written.Span, shard[forecast], shard[actuals], read);
            AssertSame(scorer.Plan, read);
            (lanes, bytes) = (lanes + read.Count, bytes + writer.Length);
        }

        Assert.InRange((double)bytes / lanes, 1, bytesPerLane);

        double Draw() =>
            random.Next(50) switch
            {
                0 => double.NaN,
                1 => 0,
                2 => -1,
                _ => 100 * random.NextDouble(),
            };
    }

    [Fact]
    public void A_plan_with_a_lane_that_its_input_cannot_explain_is_kept_whole()
    {
        var (plan, read, writer) = (new PlanLanes(), new PlanLanes(), new ByteWriter());
        plan.Reset(2);
        (plan.From[1], plan.To[1], plan.Share[0], plan.Share[1]) = (2, 1, 1, 1e-20);
        var rows = new DemandRows(new ushort[] { 0 }, new double[] { 4 });

        new PlanFormat(3).Write(writer, plan, rows, rows);
        new PlanFormat(3).Read(writer.Written.Span, rows, rows, read);

        AssertSame(plan, read);
    }

    [Fact]
    public async Task Scores_that_are_sorted_through_a_file_are_those_sorted_in_memory()
    {
        await using var bench = new Workbench();
        var results = await bench.ScoreAsync(bench.Input(new Catalogue(Products: 70, Periods: 12, Locales: 3, Models: 3)));

        var spilled = results.Stored.ReadSorted(default, batch: 600).Select(line => line.ToScore()).ToList();

        Assert.Equal(await results.ReadSortedScoresAsync(), spilled);
        Assert.Equal(
            spilled.OrderBy(cell => $"{cell.Key.Series.Model} {cell.Key.Product} {cell.Key.Period}", StringComparer.Ordinal),
            spilled
        );
    }

    private static void AssertSame(PlanLanes expected, PlanLanes actual)
    {
        Assert.Equal(expected.From, actual.From);
        Assert.Equal(expected.To, actual.To);
        Assert.Equal(expected.Share, actual.Share);
    }

    private static LocaleValues Rows(Random random, int locales, double share, Func<double> draw)
    {
        ushort[] present = [.. Enumerable.Range(0, locales).Where(_ => random.NextDouble() < share).Select(locale => (ushort)locale)];
        return new(present, Array.ConvertAll(present, _ => draw()));
    }

    private static string Describe(ProductPeriod demand) =>
        $"{demand.Key} {Describe(demand.Actuals)} "
        + $"{string.Join(' ', demand.Forecasts.Select(one => $"{one.Series} {Describe(one.Demand)}"))}";

    private static string Describe(LocaleValues? rows) =>
        rows is null
            ? "none"
            : string.Join(',', rows.Locales.Zip(rows.Values, (locale, value) => $"{locale}:{BitConverter.DoubleToInt64Bits(value)}"));
}
