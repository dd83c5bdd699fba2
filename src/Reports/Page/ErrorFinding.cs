using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Findings;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Measures;
using static GotEval.Reports.Markup.Words;

namespace GotEval.Reports.Page;

/// <summary>Where one model's error lies, in plain words.</summary>
internal sealed class ErrorFinding(PageContent page, string model)
{
    private const int MostNamed = 3;

    private readonly string _name = model.Length > 0 ? Model(model) : "the forecast";
    private readonly bool _hasBareNumbers = page.Geography.Locales.All(locale => locale.Name is null);

    /// <summary>What the cost that no locale bears is spent on.</summary>
    public static string Unowned(PageContent page) =>
        page.Geography.Kind == GeographyKind.CostTable
            ? "demand that stays in place or moves in circles"
            : "demand that the regulariser moves in circles";

    public IEnumerable<KeyValuePair<string, string>> Points()
    {
        var own = page.Judgement.Own(model);
        (string Topic, string? Text)[] points = [("Where", Where()), ("Stands out", StandsOut()), ("Volume", Volume(own))];
        return points
            .Where(point => point.Text is not null)
            .Select(point => KeyValuePair.Create(point.Topic, point.Text!))
            .Concat(
                page.Measures.Measures.Select(measure => measure.Finding(own.Rows, page.Distance)).OfType<KeyValuePair<string, string>>()
            );
    }

    private string? Where()
    {
        if (page.Places is not { Flows: { Cost: > 0 } flows } places)
        {
            return null;
        }

        var costly = flows.Locales.Where(locale => locale.Cost > 0).Take(MostNamed).ToList();
        var cost = $"the cost of moving demand{(page.Run.Settings.IsTimed ? " between locales" : "")}";
        var start =
            $"For {_name}{(places.Periods is var (kept, all) ? $", in the {Count(kept)} of {Count(all, "period")} that have plans" : "")}, ";
        if (costly.Count == 0)
        {
            return $"{start}no locale bears any of {cost}. All of it is for {Unowned(page)}.";
        }

        string?[] sentences =
        [
            $"{start}{Percent(flows.ShareOf(costly.Sum(locale => locale.Cost)))} of {cost} falls on {List(costly.Select(Place))}.",
            flows.ShareOf(flows.Unowned.Cost) is >= 0.05 and var share ? $"Another {Percent(share)} is for {Unowned(page)}." : null,
            .. from locale in costly
            where page.LacksRowsIn(locale) is not null
            group Place(locale) by page.LacksRowsIn(locale) into lacking
            select $"Most of the cost of {List(lacking)} comes from cells in which {lacking.Key} have no row there.",
            Leaning(flows, Lean.Surplus, "too much"),
            Leaning(flows, Lean.Deficit, "too little"),
            page.Turning(model) is [_, ..] turning
                ? $"In {List(turning.ConvertAll(Place), MostNamed)} it puts too much at one horizon and too little at another."
                : null,
            page.Judgement.CoverageOf(model) is < 0.9 and var coverage
                ? $"All this is of the {Percent(coverage)} of the demand that has a score. The rest may lean another way."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private string? Leaning(Flows flows, Lean lean, string amount) =>
        flows
            .Locales.Where(locale => locale.Lean == lean)
            .OrderByDescending(locale => Math.Abs(locale.Surplus - locale.Deficit))
            .Select(Place)
            .ToList()
            is [_, ..] named
            ? $"It tends to put {amount} in {List(named, MostNamed)}."
            : null;

    private string? StandsOut()
    {
        var products = page
            .Products.Where(product => product.Excess.StandsOut)
            .OrderByDescending(product => product.Excess.Strength)
            .Select(product => Isolated(Name(product.Of.Product)))
            .ToList();
        var locales = (page.Places?.Flows.Locales ?? [])
            .Where(locale => locale.Excess.StandsOut)
            .OrderByDescending(locale => locale.Excess.Strength)
            .Select(Place)
            .ToList();
        string?[] parts =
        [
            products.Count > 0 ? $"for the product{(products.Count > 1 ? "s" : "")} {List(products, MostNamed)}" : null,
            locales.Count > 0 ? $"in {List(locales, MostNamed)}" : null,
        ];
        return products.Count + locales.Count > 0
            ? $"The error of {_name} is larger than size and thinness explain {string.Join(", and ", parts.OfType<string>())}."
            : null;
    }

    private string? Volume(Pooled own)
    {
        if (own.Of(Bias.Overall) is not { } excess)
        {
            return null;
        }

        var whose = page.Places is { Flows.Cost: > 0 } ? "Its total" : $"The total of {_name}";
        var scope = page.Ledger.UnsoldShareOf(model) > 0 ? " for the products that have actuals" : "";
        var total =
            Math.Abs(excess) < 0.0005 ? "matches the actual total" : $"is {Percent(Math.Abs(excess))} too {(excess > 0 ? "high" : "low")}";
        var spread = BiasSpread.Of(own) is { } range ? $" Its bias {range}." : "";
        return $"{whose}{scope} {total}, and its WAPE is {Percent(own.Of(Wape.Overall))}.{spread} "
            + $"{page.Metric} judges only {Markup.Words.Where(page.Run)} demand is put, not how much.";
    }

    private string Place(LocaleFlow locale) =>
        (_hasBareNumbers && locale.Locale.Id.All(char.IsDigit) ? "locale " : "") + Isolated(locale.Name);
}
