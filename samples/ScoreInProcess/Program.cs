// A whole run inside a program, from rows in memory: package GotEval.Silo.
using GotEval.Client;
using GotEval.Input;
using GotEval.Silo;

await using var client = EmbeddedSilo.CreateClient(args is [var folder] ? folder : ".goteval");

var run = await client.SubmitAsync(
    new Submission(
        new InputSet
        {
            Forecasts =
            [
                InputSource.FromRows([
                    new ForecastRow("umbrellas", "2025-01-06", "CA", 30),
                    new ForecastRow("umbrellas", "2025-01-06", "WA", 10),
                ]),
            ],
            Actuals =
            [
                InputSource.FromRows([
                    new ActualRow("umbrellas", "2025-01-06", "CA", 10),
                    new ActualRow("umbrellas", "2025-01-06", "WA", 30),
                ]),
            ],
            Locales = [InputSource.UsStates],
        }
    )
);
await client.WaitAsync(run.Id);

var results = await client.OpenAsync(run.Id);
await foreach (var score in results.ReadScoresAsync())
{
    Console.WriteLine($"{score.Key.Product}: {score.Got:0} {results.Info.Unit}");
}
