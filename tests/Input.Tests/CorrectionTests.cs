using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input;
using GotEval.Input.Reading;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Corrections take their keys' spelling from the run that they correct.</summary>
public class CorrectionTests
{
    private static readonly ParentRun Parent = new(
        new Geography(GeographyKind.Euclidean, [new Locale("CA") { Aliases = ["06"] }, new Locale("TX")]),
        [new("2025-01-04"), new("2025-01-11")],
        [new("m", "1")],
        "tea"
    );

    [Fact]
    public void Absent_columns_come_from_the_parent() =>
        Assert.Equal(["tea 2025-01-11 m/1: CA=5"], Read(Parent, forecasts: "date,store,forecast\n11 Jan 2025,6,5\n"));

    [Fact]
    public void The_two_sides_need_not_join() =>
        Assert.Equal(
            ["jam 2025-01-04 n/1: TX=1", "tea 2025-01-18 actual: CA=2"],
            Read(
                Parent,
                forecasts: "model,product,period,locale,forecast\nn,jam,2025-01-04,tx,1\n",
                actuals: "period,locale,actual\n2025-01-18,CA,2\n"
            )
        );

    [Theory]
    [InlineData("2025-01-11", "1/11/2025")]
    [InlineData("2025-01-11", "45668")]
    [InlineData("2025-01-11", "2025-W02")]
    [InlineData("2025-W02", "2025-01-11")]
    [InlineData("2025-01", "2025-01-01")]
    [InlineData("07", "7.0")]
    [InlineData("2025-01-11T00:00:00", "2025-01-11 00:00")]
    [InlineData("2025-01-11T00:00:00", "2025-01-11T00:00:00")]
    public void A_period_is_spelled_as_the_parent_spells_it(string label, string written) =>
        Assert.Equal(
            [$"tea {label} actual: CA=1"],
            Read(Parent with { Periods = [new(label)] }, actuals: $"period,locale,actual\n{written},CA,1\n")
        );

    [Fact]
    public void What_the_parent_cannot_settle_is_asked()
    {
        const string Forecasts = "period,locale,forecast\n2025-01-11,CA,1\n";

        Assert.Contains("Add a model column", Error(Parent with { Series = [new("m", "1"), new("n", "1")] }, Forecasts));
        Assert.Contains("Add a horizon column", Error(Parent with { Series = [new("m", "1"), new("m", "2")] }, Forecasts));
        Assert.Contains("the run has several products", Error(Parent with { OnlyProduct = null }, Forecasts));
        Assert.Contains("--date-format", Error(Parent, Forecasts.Replace("2025-01-11", "2/1/2025")));

        static string Error(ParentRun parent, string forecasts) => Assert.Throws<InputException>(() => Read(parent, forecasts)).Message;
    }

    [Fact]
    public void A_quarter_keeps_the_spelling_of_its_run() =>
        Assert.StartsWith(
            "p 2024Q3 ",
            Assert.Single(Read(Parent with { Periods = [new("2024Q3")] }, actuals: "product,period,locale,actual\np,Q3 2024,CA,1\n"))
        );

    [Fact]
    public void Days_do_not_correct_a_run_of_weeks()
    {
        var weeks = Parent with { Periods = [new("2025-01-04"), new("2025-01-11"), new("2025-01-18")] };
        var days = "period,locale,actual\n" + string.Concat(Enumerable.Range(11, 7).Select(day => $"2025-01-{day},CA,1\n"));

        Assert.Contains("its periods are days", Assert.Throws<InputException>(() => Read(weeks, actuals: days)).Message);
    }

    private static List<string> Read(ParentRun parent, string? forecasts = null, string? actuals = null)
    {
        using var input = InputReader.ReadCorrections(
            new InputSet { Forecasts = forecasts is null ? [] : Text(forecasts), Actuals = actuals is null ? [] : Text(actuals) },
            parent,
            default
        );
        return Vectors(input);
    }
}
