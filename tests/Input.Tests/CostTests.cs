using GotEval.Input;
using GotEval.Input.Reading;
using GotEval.Solvers;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class CostTests
{
    private const string Square = "locale,01,06,48\n01,0,1200.5,700\n06,1500,0,900\n48,650,950,0\n";
    private const double No = double.PositiveInfinity;

    [Fact]
    public void Coordinates_given_as_costs_point_to_locales() =>
        Refused(Shop.Clean with { Locales = [], Costs = Text(Shop.Locales) }, "--locales instead of --costs");

    [Fact]
    public void Rows_are_forecast_locales() =>
        Assert.Equal(
            30,
            Assert
                .Single(
                    Scores.Of(
                        Set("period,locale,forecast\n1,B,1\n", "period,locale,actual\n1,A,1\n") with
                        {
                            Locales = [],
                            Costs = Text(",A,B\nA,0,10\nB,30,0\n"),
                        }
                    )
                )
                .Got,
            1e-9
        );

    [Theory]
    [InlineData(",48,01,06\n6,900,1500,0\n1,700,0,1200.5\n48,0,650,950\n")]
    [InlineData("Road distances\n\nfrom\\to;01;06;48\n01;;1.200,5;700\n06;1.500;;900\n48;650;950;\n")]
    [InlineData("48,06,01,locale\n700,1200.5,0,01\n900,0,1500,06\n0,950,650,48\n")]
    [InlineData(",locale,01,06,48,Remarks\n0,01,0,1200.5,700,x\n1,06,1500,0,900,y\n2,48,650,950,0,z\n")]
    [InlineData(
        "Row Labels,01,06,48,Grand Total\n01,0,1200.5,700,1900.5\n06,1500,0,900,2400\n48,650,950,0,1600\nGrand "
            + "Total,2150,2150.5,1600,5900.5\n"
    )]
    [InlineData("from,to,cost\n1,06,1200.5\n01,48,700\n06,01,1500\n06,48,900\n48,01,650\n48,6,950\nTotal,,5900.5\n")]
    [InlineData("from,to,cost\n01,06,1200.5\n01,48,700\n06,01,1500\n06,48,900\n48,01,650\n48,06,950\n")]
    [InlineData("Origin;Destination;Minutes\n48;1;650\n48;6;950\n01;6;1.200,5\n01;48;700\n06;1;1.500\n06;48;900\n06;6;0\n")]
    [InlineData(
        """
            {"locale":"01","01":0,"06":1200.5,"48":700}
            {"locale":"06","01":1500,"06":0,"48":900}
            {"locale":"48","01":650,"06":950,"48":0}
            """
    )]
    public void Any_usual_table_gives_the_same_scores(string costs) => Assert.Equal(Scores.Of(With(Square)), Scores.Of(With(costs)));

    [Theory]
    [InlineData("locale,01,06,48\n01,2,,inf\n06,5,,NA\n48,Inf,7,inf\n")]
    [InlineData("from,to,cost\n01,01,2\n01,06,\n06,01,5\n48,06,7\n48,48,inf\n")]
    public void Empty_infinite_and_unlisted_lanes_are_forbidden_but_staying_is_free(string costs)
    {
        using var input = InputReader.Read(With(costs), null, default);

        Assert.Equal([2, No, No, 5, 0, No, No, 7, No], input.Geography.GivenCosts.ToArray());
    }

    [Fact]
    public void An_ignored_locale_leaves_the_table() =>
        Assert.Equal(
            Scores.Of(With(Square)),
            Scores.Of(
                With("locale,01,US,06,48\n01,0,5000,1200.5,700\nUS,1,0,1,1\n06,1500,1,0,900\n48,650,1,950,0\n") with
                {
                    Options = new() { IgnoredLocales = ["US"] },
                }
            )
        );

    [Theory]
    [InlineData("locale,01,06\n01,0,-1\n06,1,0\n", "line 2, column \"06\"", "negative")]
    [InlineData("locale,01,06\n01,0,1\n48,1,0\n", "line 3", "not in the header")]
    [InlineData("locale,01,06\n01,0,1\n", "line 1", "has a column but no row")]
    [InlineData("locale,01,06\n01,0,1\n01,1,0\n", "line 3", "the first is at line 2")]
    [InlineData("locale,01,01\n01,0,1\n", "line 1", "heads two columns")]
    [InlineData("from,to,cost\n01,06,1\n06,01,1\n01,06,2\n", "line 4", "the first is at line 2")]
    public void A_bad_table_is_refused(string costs, string place, string problem) => Refused(With(costs), place, problem);

    [Theory]
    [InlineData("999999999")]
    [InlineData("99999")]
    [InlineData("1e6")]
    [InlineData("2147483647")]
    public void A_cost_that_dwarfs_the_rest_is_refused_unless_the_scale_is_given(string code)
    {
        var input = With(Square.Replace("900", code));

        Refused(input, "line 3, column \"48\"", "forbidden lane", "--cost-scale 1500");
        Assert.Equal(6, Scores.Of(input, costScale: 1500).Count);
    }

    [Fact]
    public void Two_different_codes_do_not_hide_each_other() =>
        Refused(With(Square.Replace("900", "999999999").Replace("950", "888888888")), "dwarfs");

    [Fact]
    public void Distant_clusters_are_real_costs() =>
        Assert.Equal(6, Scores.Of(With("locale,01,06,48\n01,0,1,5000\n06,1,0,5001\n48,5000,5001,0\n")).Count);

    [Fact]
    public void Too_many_locales_are_refused_from_the_header() =>
        Refused(With("locale," + string.Join(',', Enumerable.Range(0, CostMatrix.MaxLocales + 1)) + "\n"), "line 1", "which is the limit");

    [Fact]
    public void Locales_or_costs_are_needed() => Refused(Shop.Clean with { Locales = [] }, "--locales", "--costs");

    private static InputSet With(string costs) => Shop.Clean with { Locales = [], Costs = Text(costs, "costs.csv") };
}
