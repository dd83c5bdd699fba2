using System.CommandLine;
using GotEval.Reports.Maps;

namespace GotEval.Cli.Options;

internal sealed class OutlinesOption : Option<string>
{
    public OutlinesOption()
        : base("--outlines") =>
        (HelpName, Description) = ("FILE", "GeoJSON polygons to draw maps on. [default: the locales' own, or US states and countries]");

    public Outlines? Read(ParseResult parsed) => parsed.GetValue(this) is { } path ? Outlines.FromFile(path) : null;
}
