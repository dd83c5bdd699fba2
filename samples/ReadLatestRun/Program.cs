// The newest results of the cluster in GOTEVAL_STORAGE, read without a silo: package GotEval.Client.
using GotEval.Client;

await using var client = ClusterConnection.FromEnvironment().CreateClient();

var run = await client.ResolveAsync("latest");
var results = await client.OpenAsync(run.Id);
foreach (var model in results.Models)
{
    Console.WriteLine($"{model.Series.Model}: {model.GotWeighted:0.0} {run.Unit} over {model.Scored} cells");
}
