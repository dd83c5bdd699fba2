using System.CommandLine;
using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Cli;

/// <summary>The options that name the input tables and say how to read them.</summary>
internal sealed class InputArguments
{
    private readonly Option<string[]> _forecasts = new("--forecasts") { HelpName = "FILE", Description = "Columns product, period, locale, forecast; optionally model and horizon." };
    private readonly Option<string[]> _actuals = new("--actuals") { HelpName = "FILE", Description = "Columns product, period, locale, actual." };
    private readonly Option<string[]> _locales = new("--locales") { HelpName = "FILE", Description = "Columns locale with latitude and longitude, or with x and y." };
    private readonly Option<string[]> _costs = new("--costs") { HelpName = "FILE", Description = "A square cost table, or columns from, to, cost." };

    /// <param name="command">The command that takes the options.</param>
    /// <param name="withGeography">False for corrections, which keep their run's locales and costs.</param>
    public InputArguments(Command command, bool withGeography = true)
    {
        command.Add(_forecasts);
        command.Add(_actuals);
        if (withGeography)
        {
            command.Add(_locales);
            command.Add(_costs);
        }
    }

    /// <summary>The tables, to be read with the options given and those of <paramref name="baseline"/> for the rest.</summary>
    public InputSet Read(ParseResult parsed, InputOptions baseline)
    {
        return new InputSet { Forecasts = Sources(_forecasts), Actuals = Sources(_actuals), Locales = Sources(_locales), Costs = Sources(_costs), Options = baseline };

        IReadOnlyList<InputSource> Sources(Option<string[]> option) => [.. (parsed.GetValue(option) ?? []).SelectMany(InputSource.FromPath)];
    }
}
