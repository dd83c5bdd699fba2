using GotEval.Reports.Markup;

namespace GotEval.Reports.Site;

/// <summary>What the reader has chosen on a scorecard's pages, as it was typed. Every link and form hands it on.</summary>
/// <param name="Model">Empty for the forecasts that name no model.</param>
/// <param name="Horizon">Empty for those that name no horizon.</param>
/// <param name="Period">The period that is looked into.</param>
/// <param name="Span">How many periods up to that one are taken together.</param>
/// <param name="From">The start of the trend.</param>
/// <param name="To">Its end.</param>
/// <param name="Last">Its length, where neither end is given.</param>
internal sealed record Selection(
    string? Model = null,
    string? Horizon = null,
    string? Period = null,
    int? Span = null,
    string? From = null,
    string? To = null,
    int? Last = null
)
{
    /// <summary>As in a query. Those that were not chosen are null.</summary>
    public (string Name, string? Value)[] Fields() =>
        [
            ("model", Model),
            ("horizon", Horizon),
            ("period", Period),
            ("span", TextOf(Span)),
            ("from", From),
            ("to", To),
            ("last", TextOf(Last)),
        ];

    /// <summary>A form sends its empty fields too, which count as not given.</summary>
    public static string? Given(string? field) => string.IsNullOrWhiteSpace(field) ? null : field;

    private static string? TextOf(int? number) => number is null ? null : Svg.Data($"{number}");
}
