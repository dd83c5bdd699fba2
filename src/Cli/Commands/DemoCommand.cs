using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Cli.Commands;

internal sealed class DemoCommand() : SubmittingCommand("demo", $"Writes sample files to the folder '{Folder}' and scores them.", "demo")
{
    private const string Folder = "sample";

    protected override Task<RunInfo> SubmitAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var input = new InputSet
        {
            Forecasts = Unpack("forecasts.csv"),
            Actuals = Unpack("actuals.csv"),
            Locales = Unpack("locales.csv"),
        };
        Messages.Say(
            "The sample is simulated demand by US state. near-miss and far-miss misplace the same units: "
                + "one in the next state, one across the country."
        );
        Messages.Say(
            $"Running: goteval score --forecasts {Folder}/forecasts.csv --actuals {Folder}/actuals.csv --locales {Folder}/locales.csv"
        );
        return client.SubmitAsync(
            new Submission(input) { Terms = TermsOf(parsed), CheckSeries = BaselineCheck(parsed) },
            cancellationToken
        );
    }

    private static IReadOnlyList<InputSource> Unpack(string name)
    {
        using var resource = typeof(DemoCommand).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        var path = Path.Combine(Directory.CreateDirectory(Folder).Name, name);
        if (!File.Exists(path))
        {
            File.WriteAllBytes(path, content);
        }
        else if (!File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            throw new BadInputException(
                $"{path} exists and is not the sample, so it was left alone. "
                    + "Score it with `goteval score`, or run the demo in another folder."
            );
        }

        return [InputSource.FromFile(path)];
    }
}
