namespace GotEval.Reports.Site;

/// <summary>The names of a scorecard's pages.</summary>
internal static class Tabs
{
    public const string Trend = "Trend";
    public const string Worse = "Got worse";
    public const string Product = "Product";
    public const string Alerts = "Alerts";
    public const string Corrections = "Corrections";

    public static (string Name, string Link)[] Of(string scorecard) =>
        [
            (Trend, Links.Scorecard(scorecard)),
            (Worse, Links.Worse(scorecard)),
            (Product, Links.Product(scorecard)),
            (Alerts, Links.Alerts(scorecard)),
            (Corrections, Links.Corrections(scorecard)),
        ];
}
