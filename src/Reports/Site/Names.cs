using GotEval.Contracts;
using GotEval.Reports.Markup;

namespace GotEval.Reports.Site;

/// <summary>Series and groups as the pages name them.</summary>
internal static class Names
{
    public static string Of(Series series) =>
        Words.Model(series.Model) + (series.Horizon.Length > 0 ? $" at horizon {Words.Label(series.Horizon)}" : "");

    public static string OfGroup(string group) => group.Length > 0 ? Words.Label(group) : "(none)";
}
