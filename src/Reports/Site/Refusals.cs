using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>The form that stands in for any page until a key is given.</summary>
/// <param name="Next">The page that was asked for.</param>
/// <param name="WasWrong">Whether a key has just been refused.</param>
internal sealed record SignInForm(string Next, bool WasWrong);

/// <summary>Why a page cannot be shown.</summary>
internal sealed record PageProblem(string Title, string Detail);

/// <summary>Why a scorecard's page cannot show what was chosen. Its form stays as it was filled in.</summary>
/// <param name="Tab">The page.</param>
internal sealed record RefusedChoice(string Tab)
{
    public string Reason { get; private init; } = "";

    public string? Product { get; init; }

    public string? Group { get; init; }

    /// <summary>The form has no field in which to mend a group, so it lets go of one that may be what was not found.</summary>
    public RefusedChoice Because(BadInputException error) =>
        this with
        {
            Reason = error.Message,
            Group = error is NotFoundException ? null : Group,
        };
}
