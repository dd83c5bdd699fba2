using GotEval.EndToEnd;
using GotEval.Testing;

if (args is [DuckDb.WapeCommand, var forecasts, var actuals, var output])
{
    DuckDb.WriteWape(forecasts, actuals, output);
    return 0;
}

var benchmarks = new Dictionary<string, Func<Options, ScratchFolder, Task>>
{
    ["nights"] = NightsBenchmark.RunAsync,
    ["year"] = YearBenchmark.RunAsync,
    ["look-back"] = LookBackBenchmark.RunAsync,
    ["busy"] = BusyServerBenchmark.RunAsync,
    ["long-life"] = LongLifeBenchmark.RunAsync,
    ["cluster"] = ClusterBenchmark.RunAsync,
    ["command"] = CommandBenchmark.RunAsync,
    ["reevaluate"] = ReevaluationBenchmark.RunAsync,
    ["blend"] = BlendBenchmark.RunAsync,
    ["timing"] = TimingBenchmark.RunAsync,
    ["locales"] = LocalesBenchmark.RunAsync,
    ["models"] = ModelsBenchmark.RunAsync,
    ["measures"] = MeasuresBenchmark.RunAsync,
    ["scale"] = ScaleBenchmark.RunAsync,
    ["silos"] = SiloBenchmark.RunAsync,
};
if (Options.Parse(args) is not { Names.Count: > 0 } options || !options.Names.All(name => name == "files" || benchmarks.ContainsKey(name)))
{
    Console.Error.WriteLine(
        $"""
        Name one or more of: {string.Join(", ", benchmarks.Keys)}. `files` only writes the two nights.
          --rounds N    How often nights, year, look-back, cluster and command repeat. Default 3
          --scale X     Multiplies the number of cells, for a quick look. Default 1
          GOTEVAL_TOOL              A published tool. Without it, this checkout's is published
          GOTEVAL_BENCHMARK_DATA    A folder in which the nights' files are kept and reused
        """
    );
    return 2;
}

foreach (var name in options.Names)
{
    using var scratch = new ScratchFolder();
    if (name == "files")
    {
        Console.WriteLine(NightFiles.Of(Night.Dense(options), options, scratch).WithParquet().Folder);
        Console.WriteLine(NightFiles.Of(Night.Thin(options), options, scratch).Folder);
        continue;
    }

    Console.WriteLine($"## {name}, on {Environment.ProcessorCount} cores\n");
    if (options.Scale != 1)
    {
        Console.WriteLine($"At {options.Scale} of the size for which the targets are set.\n");
    }

    await benchmarks[name](options, scratch);
}

return 0;
