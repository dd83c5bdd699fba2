using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>The rows of a scorecard, or of one product, that were ever corrected, newest first.</summary>
internal sealed record CorrectionList(string? Product, Paged<CorrectedRow> Rows)
{
    private const int PageSize = 200;

    public static async Task<CorrectionList> ReadAsync(Scorecard card, string? product, int page, CancellationToken cancellationToken) =>
        new(product, new(await card.ReadCorrectionsAsync(new() { Product = product }, cancellationToken), page, PageSize));
}
