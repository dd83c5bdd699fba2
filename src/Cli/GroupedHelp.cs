using System.CommandLine;
using System.CommandLine.Help;

namespace GotEval.Cli;

/// <summary>The help of a command that has many options, with those in groups and the common ones first.</summary>
internal static class GroupedHelp
{
    private const int FewOptions = 20;
    private const int NameWidth = 36;
    private const int UsualWidth = 120;

    /// <summary>An option that is in no group is its command's own, and comes first.</summary>
    private static readonly (string Title, string Options)[] Groups =
    [
        ("Files", "forecasts actuals data locales costs product-table"),
        ("Results", "out format no-report rank-by baseline group-by"),
        ("Periods", "pool week-start period-zone horizon-step early-cost late-cost"),
        ("Which rows count", "where as-of duplicates ignore-locale ignore-product absent unsold common-locales negative"),
        ("Files that are not understood", "column header sheet id-pattern model-from-file-name date-format decimal encoding"),
        ("Failing a job", "fail-above fail-coverage coverage-of fail-model"),
        ("Where runs are kept", "store cluster scorecard detach"),
        ("The measures", "unit cost-power lambda cost-scale noise-draws shortfall-cost surplus-cost"),
        ("The solver", "solver tolerance max-iterations"),
    ];

    public static bool Suits(Command command) => command.Options.Count > FewOptions;

    public static void Write(Command command, TextWriter output)
    {
        var width =
            Console.IsOutputRedirected || Console.WindowWidth == 0 ? UsualWidth : Math.Clamp(Console.WindowWidth - 1, 70, UsualWidth);
        var arguments = command
            .Arguments.Select(argument => (Name: $"<{argument.HelpName ?? argument.Name}>", argument.Description))
            .ToList();
        output.WriteLine("Description:");
        WriteWrapped(output, "  ", command.Description, width);
        output.WriteLine(
            $"\nUsage:\n  {string.Join(' ', [.. PathOf(command), .. arguments.Select(argument => argument.Name)])} [options]\n"
        );
        WriteGroup(output, "Arguments", arguments, width);

        var left = command.Options.Where(option => !option.Hidden && option is not HelpOption).ToList();
        var groups = Array.ConvertAll(Groups, group => (group.Title, Options: group.Options.Split(' ').SelectMany(Take).ToList()));
        foreach (var (title, options) in groups.Prepend(("Options", left)))
        {
            WriteGroup(output, title, options.ConvertAll(option => (NameOf(option), option.Description)), width);
        }

        List<Option> Take(string name)
        {
            var named = left.FindAll(option => option.Name == $"--{name}");
            left.RemoveAll(named.Contains);
            return named;
        }
    }

    private static IEnumerable<string> PathOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? PathOf(parent).Append(command.Name) : ["goteval"];

    private static string NameOf(Option option) =>
        option.Name
        + (option.ValueType == typeof(bool) || option.HelpName is null ? "" : $" <{option.HelpName}>")
        + (option.Required ? " (REQUIRED)" : "");

    private static void WriteGroup(TextWriter output, string title, List<(string Name, string? Description)> rows, int width)
    {
        if (rows.Count > 0)
        {
            output.WriteLine($"{title}:");
            rows.ForEach(row => WriteWrapped(output, $"  {row.Name}  ".PadRight(NameWidth), row.Description, width));
            output.WriteLine();
        }
    }

    private static void WriteWrapped(TextWriter output, string start, string? text, int width)
    {
        var line = start;
        foreach (var word in (text ?? "").Split(' '))
        {
            if (line.Length > start.Length && line.Length + word.Length > width)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', start.Length);
            }

            line += word + " ";
        }

        output.WriteLine(line.TrimEnd());
    }
}
