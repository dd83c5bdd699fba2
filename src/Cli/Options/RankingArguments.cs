using System.CommandLine;
using GotEval.Contracts;
using GotEval.Reports.Findings;

namespace GotEval.Cli.Options;

/// <summary>How models are ranked, and by which groups of products.</summary>
internal sealed class RankingArguments
{
    private readonly WordOption<RankMeasure> _rankBy = new(
        "--rank-by",
        "The measure behind the ranks and the best model. Take energy where few units sell. [default: got]"
    );
    private readonly Option<string> _groupBy = new("--group-by")
    {
        HelpName = "COLUMN",
        Description = "Sums up by this column of the product table too, in groups.csv and the report.",
    };

    public RankingArguments(Command command)
    {
        command.Add(_rankBy);
        command.Add(_groupBy);
    }

    public RunTerms AddTo(RunTerms terms, ParseResult parsed) =>
        terms with
        {
            RankBy = parsed.GetValue(_rankBy),
            GroupBy = parsed.GetValue(_groupBy),
        };

    public ReportOptions AddTo(ReportOptions options, ParseResult parsed) =>
        options with
        {
            RankBy = parsed.GetValue(_rankBy),
            GroupBy = parsed.GetValue(_groupBy),
        };
}
