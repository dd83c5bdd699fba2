using GotEval.Generator;
using GotEval.Input;
using GotEval.Input.Reading;
using GotEval.Testing;

namespace GotEval.Input.Tests;

public class SampleTests
{
    private static InputSet Sample =>
        new()
        {
            Forecasts = InputSource.FromPath(PathOf("forecasts.csv")),
            Actuals = InputSource.FromPath(PathOf("actuals.csv")),
            Locales = InputSource.FromPath(PathOf("locales.csv")),
        };

    [Fact]
    public void The_files_are_what_the_generator_makes()
    {
        var (forecasts, actuals) = SampleDemand.Simulate(State.ReadAll(PathOf("locales.csv")));

        Assert.Equal(forecasts, File.ReadAllText(PathOf("forecasts.csv")));
        Assert.Equal(actuals, File.ReadAllText(PathOf("actuals.csv")));
    }

    [Fact]
    public void Two_models_have_the_same_wape_but_very_different_scores()
    {
        using var input = InputReader.Read(Sample, null, default);
        var errors = input
            .ReadInOrder()
            .SelectMany(
                cell => cell.Forecasts,
                (cell, forecast) =>
                    (forecast.Series.Model, Error: forecast.Demand.Values.Zip(cell.Actuals!.Values, (f, a) => Math.Abs(f - a)).Sum())
            )
            .ToLookup(cell => cell.Model, cell => cell.Error);
        var scores = Scores.Of(Sample).ToLookup(score => score.Model, score => score.Got);

        Assert.InRange(errors["far-miss"].Sum() / errors["near-miss"].Sum(), 0.95, 1.05);
        Assert.InRange(scores["far-miss"].Average() / scores["near-miss"].Average(), 3, 20);
    }

    [Fact]
    public void The_built_in_states_are_the_samples_locales() =>
        Assert.Equal(Scores.Of(Sample), Scores.Of(Sample with { Locales = [InputSource.UsStates] }));

    private static string PathOf(string name) => Repository.PathOf("samples", "us-states", name);
}
