namespace GotEval.Reports.Site;

/// <summary>The form that stands in for any page until a key is given.</summary>
/// <param name="Next">The page that was asked for.</param>
/// <param name="WasWrong">Whether a key has just been refused.</param>
internal sealed record SignInForm(string Next, bool WasWrong);

/// <summary>Why a page cannot be shown.</summary>
internal sealed record PageProblem(string Title, string Detail);
