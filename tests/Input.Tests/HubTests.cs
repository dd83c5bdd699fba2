using GotEval.Input;
using GotEval.Testing;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Forecast-hub submissions.</summary>
public class HubTests
{
    private const string Header = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n";

    [Fact]
    public void The_median_is_the_forecast_else_the_mean()
    {
        var rows = new[] { "A,quantile,0.25,1", "A,mean,NA,9", "A,quantile,0.500,3", "B,mean,NA,1", "B,sample,s1,7" }.Select(row =>
            $"2025-01-04,flu,1,2025-01-11,{row}\n"
        );
        var input = Set("", "date,location,value\n2025-01-11,A,1\n2025-01-11,B,3\n") with
        {
            Forecasts = Text(
                Header + string.Concat(rows) + "2025-01-04,rate change,1,2025-01-11,A,pmf,up,0.5\n2025-01-04,peak,NA,NA,A,quantile,0.5,8\n",
                "hub/2025-01-04-team-model.v2.csv"
            ),
        };

        var score = Assert.Single(Scores.Of(input));

        Assert.Equal(new Score("team-model.v2", "1", "flu", "2025-01-11", 50, 4, 4), score with { Got = Math.Round(score.Got, 9) });
        Assert.Contains(Summary(input).Notes, note => note.Contains("skipped 3 rows of kinds other than median and mean"));
        Assert.Contains(Summary(input).Notes, note => note.Contains("skipped 1 row of targets that have no date"));
    }

    [Fact]
    public void A_submission_with_no_point_forecast_is_refused() =>
        Refused(
            Set(Header + "2025-01-04,flu,1,2025-01-11,A,pmf,up,0.5\n", "date,location,value\n2025-01-11,A,1\n"),
            "no rows with a point forecast"
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Published_submissions_score_against_published_actuals(bool builtInStates)
    {
        var scores = Scores
            .Of(
                new InputSet
                {
                    Forecasts = InputSource.FromPath(Repository.ReferenceData("as-published", "2025-01-11-*")),
                    Actuals = InputSource.FromPath(Repository.ReferenceData("as-published", "target-hospital-admissions.csv")),
                    Locales = builtInStates ? [InputSource.UsStates] : InputSource.FromPath(Repository.ReferenceData("flu", "locales.csv")),
                    Options = new() { IgnoredLocales = ["US"] },
                }
            )
            .ToLookup(score => score.Model);
        var expected = CsvRow
            .ReadFile(Repository.ReferenceData("flu", "expected.csv"))
            .ToDictionary(row => (row["model"], row["horizon"], row["period"]), row => row.Number("got"));

        Assert.Equal([("FluSight-ensemble", 4), ("UMass-trends_ensemble", 4)], scores.Select(model => (model.Key, model.Count())));
        Assert.All(scores["FluSight-ensemble"], score =>
            Assert.Equal(1, score.Got / expected[(score.Model, score.Horizon, score.Period)], 1e-7)
        );
        Assert.All(scores["UMass-trends_ensemble"], score => Assert.InRange(score.Got, 50, 500));
    }
}
