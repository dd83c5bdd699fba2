using GotEval.Generator;

var folder = args is [var given] ? given : Path.Combine("samples", "us-states");
var (forecasts, actuals) = SampleDemand.Simulate(State.ReadAll(Path.Combine(folder, "locales.csv")));
File.WriteAllText(Path.Combine(folder, "forecasts.csv"), forecasts);
File.WriteAllText(Path.Combine(folder, "actuals.csv"), actuals);
