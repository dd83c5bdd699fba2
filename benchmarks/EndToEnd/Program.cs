using GotEval.EndToEnd;
using GotEval.Testing;

var benchmarks = new Dictionary<string, Func<ScratchFolder, Task>>
{
    ["command"] = CommandBenchmark.RunAsync,
    ["reevaluate"] = ReevaluationBenchmark.RunAsync,
    ["scale"] = ScaleBenchmark.RunAsync,
    ["silos"] = SiloBenchmark.RunAsync,
};
if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (var name in args)
{
    using var scratch = new ScratchFolder();
    await benchmarks[name](scratch);
}

return 0;
