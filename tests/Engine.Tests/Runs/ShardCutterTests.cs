using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Contracts.Runs;
using GotEval.Running.Intake;

namespace GotEval.Engine.Tests;

public sealed class ShardCutterTests
{
    private static readonly SeriesForecast[] OneForecast = [new(new Series("", ""), new LocaleValues([], []))];

    [Theory]
    [InlineData(20_000, 1)]
    [InlineData(1, 20_000)]
    public void Many_products_and_many_periods_give_equally_many_shards(int products, int periods)
    {
        var demand = Demand(products, periods);

        var shards = Cut(demand, places: 52);

        Assert.Equal(demand.Count, shards.Sum(shard => shard.Cells));
        Assert.InRange(shards.Count, 15, 30);
        Assert.All(shards, shard => Assert.InRange(shard.Cells, 1, 1577));
    }

    [Fact]
    public void More_locales_give_smaller_shards() =>
        Assert.All(Cut(Demand(500, 1), places: 911), shard => Assert.InRange(shard.Cells, 1, 130));

    [Fact]
    public void Removing_a_few_products_leaves_most_shards_as_they_were()
    {
        var demand = Demand(100_000, 1);
        var before = Bounds(demand);

        var after = Bounds(demand.Where((_, index) => index is not (10 or 40_000 or 70_000)));

        Assert.InRange(after.Except(before).Count(), 3, 9);

        static List<(ProductPeriodKey, int)> Bounds(IEnumerable<ProductPeriod> demand) =>
            [.. Cut(demand, 52).Select(shard => (shard.First, shard.Cells))];
    }

    private static List<ShardEntry> Cut(IEnumerable<ProductPeriod> ordered, int places)
    {
        var left = new Queue<ProductPeriod>(ordered);
        return [.. new ShardCutter(places, ReadSizes.Usual.ShardWork).CutAll(AddNext).Select(shard => shard.Entry)];

        bool AddNext(DemandShard shard)
        {
            if (!left.TryDequeue(out var next))
            {
                return false;
            }

            shard.Add(next);
            return true;
        }
    }

    private static List<ProductPeriod> Demand(int products, int periods) =>
        [
            .. from period in Enumerable.Range(0, periods)
            from product in Enumerable.Range(0, products)
            select new ProductPeriod(new ProductPeriodKey(new Period($"{period:000000}"), $"{product:000000}"), null, OneForecast),
        ];
}
