using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GotEval.Benchmarks;

var micro = new Command("micro", "Run the BenchmarkDotNet cases. Its own options, such as --filter '*flu*', are passed on.")
{
    TreatUnmatchedTokensAsErrors = false,
};
micro.SetAction(parsed =>
{
    // In this process: a generated project would inherit the repository's analyzers and fail them.
    var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault());
    string[] arguments = parsed.UnmatchedTokens.Count > 0 ? [.. parsed.UnmatchedTokens] : ["--filter", "*"];
    return BenchmarkSwitcher.FromTypes([typeof(SolveBenchmarks)]).Run(arguments, config).Any(summary => summary.HasCriticalValidationErrors)
        ? 1
        : 0;
});

return new RootCommand("Benchmarks and experiments for GotEval's solvers.")
{
    new CompareCommand(),
    new ThinCommand(),
    new StepsCommand(),
    new PaperCommand(),
    micro,
}
    .Parse(args)
    .Invoke();
