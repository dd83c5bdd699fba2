using GotEval.Input;
using GotEval.Input.Reading;

namespace GotEval.Input.Tests;

public class ValidationTests
{
    [Fact]
    public void Clean_input_shows_what_joins_and_what_does_not()
    {
        var validation = Validate(
            Files.Set(Shop.Forecasts + "jam,2025-01-06,01,-1\n", Shop.Actuals + "tea,2025-01-27,01,1\n", Shop.Locales)
        );

        Assert.Empty(validation.Problems);
        Assert.Equal(
            (7, 6, 2, 1),
            (validation.Join!.Cells, validation.Join.CellsWithActuals, validation.Join.MissingForecasts, validation.Join.NegativeValues)
        );
        Assert.Equal(
            ("(\"jam\", \"2025-01-06\")", "(\"tea\", \"2025-01-27\")"),
            (validation.Join.OnlyForecasts.ToString(), validation.Join.OnlyActuals.ToString())
        );
    }

    [Fact]
    public void Problems_of_every_kind_are_listed_together()
    {
        var validation = Validate(
            Files.Set(
                Shop.Forecasts
                    + "jam,2025-01-06,01,x\njam,2025-01-06,US,1\njam,2025-01-13,US,1\njam,2025-01-06,06,1,5\ntea,2025-01-06,01,1\n",
                Shop.Actuals + "jam,2025-02-30,01,1\n",
                Shop.Locales + "99,100,0\n"
            )
        );

        Assert.Equal(
            [
                ("locales.csv", 5),
                ("forecasts.csv", 20),
                ("forecasts.csv", 21),
                ("forecasts.csv", 23),
                ("actuals.csv", 20),
                ("forecasts.csv", 24),
            ],
            validation.Problems.Cast<InputException>().Select(problem => (problem.File, (int)problem.Line!))
        );
        Assert.False(validation.HasMoreProblems);
    }

    [Fact]
    public void Only_the_first_twenty_are_listed()
    {
        var validation = Validate(Shop.WithForecasts(Shop.Forecasts + string.Concat(Enumerable.Repeat("jam,1,01,x\n", 500))));

        Assert.Equal((20, true), (validation.Problems.Count, validation.HasMoreProblems));
    }

    [Fact]
    public void A_file_that_cannot_be_understood_does_not_hide_the_others()
    {
        var validation = Validate(Files.Set("what,is,this\n1,2,3\n", Shop.Actuals + "tea,2025-01-06,01,x\n", Shop.Locales));

        Assert.Equal(["forecasts.csv", "actuals.csv"], validation.Problems.Cast<InputException>().Select(problem => problem.File));
    }

    private static InputValidation Validate(InputSet input) => InputValidation.Run(input, null, default);
}
