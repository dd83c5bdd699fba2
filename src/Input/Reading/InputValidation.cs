using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Tables;

namespace GotEval.Input.Reading;

/// <summary>Reads input as scoring would, but goes on past problems and solves nothing.</summary>
/// <param name="Files">How each file was understood.</param>
/// <param name="Geography">The locales, unless a problem ended the reading early.</param>
/// <param name="Join">What joins and what does not, unless a problem ended the reading early.</param>
/// <param name="Notes">What was interpreted, other than in one file.</param>
/// <param name="Problems">The first problems, any of which would stop a run.</param>
internal sealed record InputValidation(
    IReadOnlyList<FileAccount> Files,
    Geography? Geography,
    JoinTally? Join,
    IReadOnlyList<string> Notes,
    IReadOnlyList<BadInputException> Problems
)
{
    public const int MostProblems = 20;

    /// <summary>Whether there are problems beyond those listed.</summary>
    public bool HasMoreProblems { get; private init; }

    public InputSummary? Summary { get; private init; }

    public static InputValidation Run(InputSet input, double? costScale, CancellationToken cancellation) =>
        Run(input, costScale, keepsSteps: false, cancellation);

    public static InputValidation Run(InputSet input, double? costScale, bool keepsSteps, CancellationToken cancellation)
    {
        var context = new ReadContext(input.Options, cancellation) { Problems = new ProblemList(MostProblems), KeepsSteps = keepsSteps };
        (Geography? geography, JoinTally? join, InputSummary? summary, var hasMore) = (null, null, null, false);
        try
        {
            using var validated = InputReader.ReadWith(context, input, costScale);
            geography = validated.Geography;
            var tally = new JoinTally(geography.Locales.Count);
            foreach (var demand in validated.ReadInOrder())
            {
                tally.Add(demand);
            }

            (join, summary) = (tally, validated.Summary);
        }
        catch (BadInputException problem) when (context.Files.Any())
        {
            hasMore = !context.Problems.All.Contains(problem) && !context.Problems.TryAdd(problem);
        }

        return new([.. context.Files.Select(FileAccount.Of)], geography, join, context.GeneralNotes, context.Problems.All)
        {
            HasMoreProblems = hasMore,
            Summary = summary,
        };
    }
}
