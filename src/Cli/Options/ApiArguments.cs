using System.CommandLine;
using GotEval.Contracts;
using GotEval.Silo.Api.Settings;

namespace GotEval.Cli.Options;

/// <summary>The limits of the HTTP API. Its keys come only from the environment, since any user can read a command line.</summary>
internal sealed class ApiArguments
{
    private readonly NumberOption<int> _maxUpload = new(
        "--max-upload-mb",
        "N",
        "The largest HTTP request, in megabytes. A larger one gets 413. [default: 1024]"
    );
    private readonly NumberOption<int> _maxQueued = new(
        "--max-queued-runs",
        "N",
        "With this many runs unfinished, an HTTP submission gets 429. [default: 16]"
    );
    private readonly Option<bool> _dashboard = new("--dashboard")
    {
        Description = $"Serves the Orleans dashboard at {ApiPaths.Dashboard}, behind {ApiKeys.FullVariable}.",
    };

    public ApiArguments(Command command)
    {
        command.Add(_maxUpload);
        command.Add(_maxQueued);
        command.Add(_dashboard);
    }

    public ApiOptions Read(ParseResult parsed)
    {
        var usual = new ApiOptions();
        return new ApiOptions
        {
            Keys = ApiKeys.FromEnvironment(),
            MaxUploadBytes = (Positive(parsed, _maxUpload) * ApiOptions.BytesPerMegabyte) ?? usual.MaxUploadBytes,
            MaxQueuedRuns = Positive(parsed, _maxQueued) ?? usual.MaxQueuedRuns,
            Dashboard = parsed.GetValue(_dashboard),
        };
    }

    private static int? Positive(ParseResult parsed, NumberOption<int> option) =>
        parsed.GetValue(option) is var value && value is not < 1
            ? value
            : throw new BadInputException($"{option.Name} cannot be {value}. Give a whole number from 1 up.");
}
