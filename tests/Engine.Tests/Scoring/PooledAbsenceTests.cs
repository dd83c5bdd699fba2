namespace GotEval.Engine.Tests;

public sealed class PooledAbsenceTests
{
    /// <summary>The forecast is perfect, and town c reports only one day of two.</summary>
    [Theory]
    [InlineData(AbsentRule.Unknown, 0, 1)]
    [InlineData(AbsentRule.Zero, 100 / 3.0, 0)]
    public async Task A_pool_takes_a_missing_day_as_a_missing_row_is_taken(AbsentRule rule, double emd, int unknown)
    {
        await using var bench = new Workbench();
        const string Rows = "p,2025-01-06,a,10\np,2025-01-06,b,10\np,2025-01-06,c,10\np,2025-01-07,a,10\np,2025-01-07,b,10\n";
        var input = bench.Input($"{Rows}p,2025-01-07,c,10\n", Rows, Workbench.ThreeTowns);

        var results = await bench.ScoreAsync(input with { Options = new() { Pool = PoolSpan.Week } }, new() { AbsentActuals = rule });

        var cell = Assert.Single(await results.ReadSortedScoresAsync());
        Assert.Equal((Math.Round(emd, 9), unknown), (Math.Round(cell.Emd!.Value, 9), cell.UnknownLocales));
        var other = new Reevaluation { Settings = new() { AbsentForecasts = AbsentRule.Unknown } };
        await Assert.ThrowsAsync<BadInputException>(() => bench.ReevaluateAsync(results, other));
    }
}
