using System.CommandLine;
using GotEval.Input;

namespace GotEval.Cli.Options;

/// <summary>The table of products' weights and groups.</summary>
internal sealed class ProductTableOption : Option<string[]>
{
    public ProductTableOption(Command command)
        : base("--product-table")
    {
        (HelpName, Description) = ("FILE", "Columns product, an optional weight for the worth of one unit, and any others for --group-by.");
        command.Add(this);
    }

    public string[] Paths(ParseResult parsed) => parsed.GetValue(this) ?? [];

    public IReadOnlyList<InputSource> Read(ParseResult parsed) => [.. Paths(parsed).SelectMany(InputSource.FromPath)];
}
