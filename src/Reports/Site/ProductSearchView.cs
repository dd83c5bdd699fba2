using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>The products whose ids hold a text.</summary>
/// <param name="Text">Null before anything has been typed.</param>
/// <param name="Until">The last period to search, where an earlier search stopped short of it.</param>
/// <param name="Matches">What was found, and where.</param>
/// <param name="Page">The page of them to show.</param>
internal sealed record ProductSearchView(string? Text, string? Until, ProductMatches Matches, Paged<ProductMatch> Page)
{
    private const int PageSize = 50;

    /// <summary>The period that the reader is looking into, if any.</summary>
    public Period? Asked { get; private init; }

    /// <summary>The product that the text can only mean.</summary>
    public string? Meant =>
        (Until is null && Matches.Next is null ? Matches.Found : []) is [{ LastForecast: not null } only] ? only.Product
        : Matches.Found.Where(match => match.IsWhole).ToList() is [{ LastForecast: not null } whole] ? whole.Product
        : null;

    /// <exception cref="BadInputException">The period cannot be read.</exception>
    public static async Task<ProductSearchView> ReadAsync(
        ScorecardView view,
        string? text,
        string? until,
        int page,
        CancellationToken cancellationToken
    )
    {
        Period? asked = view.TypedPeriod is not null && view.IndexOfPeriod() is >= 0 and var index ? view.Card.Periods[index] : null;
        var periods = view.Card.Periods.Where(view.Card.ResolveRange(null, until).Covers).ToList();
        var matches = text is null ? new([], [], null) : await new ProductSearch(view.Contents, periods).FindAsync(text, cancellationToken);
        return new(text, until, matches, new(matches.Found, page, PageSize)) { Asked = asked };
    }
}
