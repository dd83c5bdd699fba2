using GotEval.Client;
using GotEval.Contracts;
using GotEval.ReportingJob;
using GotEval.Silo;
using Microsoft.Extensions.DependencyInjection;

if (args is not [var schedule, var store])
{
    Console.Error.WriteLine("Usage: ReportingJob SCHEDULE (FOLDER | --cluster)");
    return 2;
}

var services = new ServiceCollection().AddSingleton<MorningReport>();
await using var provider = (
    store == "--cluster" ? services.AddEvaluationClient() : services.AddEmbeddedEvaluationClient(store)
).BuildServiceProvider();
using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(5));
try
{
    await provider.GetRequiredService<MorningReport>().WriteAsync(schedule, Console.Out, deadline.Token);
    return 0;
}
catch (BadInputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
