using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Tests;

public sealed class ArenaTests
{
    private const int Models = 6;

    [Theory]
    [InlineData(-1)]
    [InlineData(300)]
    [InlineData(1_000_000)]
    public void Two_models_have_the_sums_of_their_shared_cells_however_soon_it_turns_to_pairs(long room)
    {
        var (random, arena) = (new Random(5), new Arena(Models, room));
        var cells = Enumerable
            .Range(0, 400)
            .Select(cell =>
                (
                    Place: new Place(cell % 7, cell % 11),
                    Entrants: Enumerable.Range(0, Models).Where(_ => random.Next(5) > 0).Select(EntrantOf).ToArray()
                )
            )
            .ToList();
        cells.ForEach(cell => arena.Add(cell.Entrants, 1, cell.Place));

        var all = arena.BetweenAll();

        foreach (var (model, rival) in new[] { (0, 1), (2, 5), (3, 4) })
        {
            var met = (
                from cell in cells
                from ours in cell.Entrants
                from theirs in cell.Entrants
                where (ours.Model, theirs.Model) == (model, rival)
                select (cell.Place, ours, theirs)
            ).ToList();
            var alike = met.FindAll(one => one.ours.Locales == one.theirs.Locales);
            var scored = alike.FindAll(one => one.ours.IsScored && one.theirs.IsScored);
            var sums = all[model][rival];
            Assert.Equal(
                (scored.Count, scored.Sum(one => one.theirs.Sums.Cost), alike.Sum(one => one.ours.Sums.AbsoluteError)),
                (sums.Cells, sums.Rival.Cost, sums.Model.AbsoluteError)
            );
            Assert.Equal(sums.Swapped, PairSums.Total(arena.Between(rival, model, Resampled.Products)));
            Assert.Equal(
                scored
                    .GroupBy(one => one.Place.Period)
                    .OrderBy(period => period.Key)
                    .Select(period => period.Sum(one => one.ours.Sums.Cost)),
                arena.Between(model, rival, Resampled.Periods).Select(period => period.Model.Cost)
            );
            Assert.Equal(met.Except(alike).Count(one => one.ours.IsScored && one.theirs.IsScored), arena.MismatchesOf(model, rival).Count);
        }

        // Whole numbers add up to the same in any order.
        Entrant EntrantOf(int model) =>
            new SideSums(1, random.Next(100), random.Next(100), Compared: 1) is var sums
                ? new(model, default, random.Next(8) > 0 ? sums : sums.ErrorsAlone, (random.Next(10) / 9, 1))
                : default;
    }
}
