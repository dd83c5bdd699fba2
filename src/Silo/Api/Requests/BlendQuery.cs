using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using Microsoft.AspNetCore.Mvc;

namespace GotEval.Silo.Api.Requests;

/// <summary>The options of <c>goteval blend</c>, as parameters.</summary>
internal sealed class BlendQuery
{
    /// <summary>A blend uses every core and holds a large sample, so requests take turns.</summary>
    private static readonly SemaphoreSlim Turn = new(1);

    [FromRoute(Name = "run")]
    public required string Run { get; init; }

    [FromQuery(Name = "objective"), Description("got or energy. Unless given it is got, or energy where demand is thin.")]
    public string? Objective { get; init; }

    [FromQuery(Name = "model"), Description("Mixes only these models. May be repeated.")]
    public string[]? Models { get; init; }

    [FromQuery(Name = "window"), Description("Learns from only so many of the newest periods with actuals.")]
    public int? Window { get; init; }

    [FromQuery(Name = "lag"), Description("Takes actuals to come in so many periods later than usual.")]
    public int? Lag { get; init; }

    [FromQuery(Name = "name"), Description("The blend's name as a model: blend unless given.")]
    public string? Name { get; init; }

    public required EvaluationClient Client { get; init; }

    public CancellationToken Aborted { get; init; }

    public async Task<Blend> BlendAsync()
    {
        var usual = new BlendOptions();
        var options = new BlendOptions
        {
            Objective = QueryValues.Word<BlendObjective>("objective", Objective),
            Models = Models ?? [],
            Window = Window,
            Lag = Lag ?? usual.Lag,
            Name = Name ?? usual.Name,
        };
        var run = await Client.FindRunAsync(Run, completedOnly: true, Aborted);
        await Turn.WaitAsync(Aborted);
        try
        {
            return await Client.BlendAsync(run.Id, options, Aborted);
        }
        finally
        {
            Turn.Release();
        }
    }
}
