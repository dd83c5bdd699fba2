using System.ComponentModel;
using GotEval.Client;
using Microsoft.AspNetCore.Mvc;

namespace GotEval.Silo.Api.Requests;

/// <summary>The scorecard that a request names, and the range of its periods.</summary>
internal class ScorecardQuery
{
    [FromRoute(Name = "name")]
    public required string Name { get; init; }

    [FromQuery(Name = "from"), Description("The first period. It need not exist.")]
    public string? From { get; init; }

    [FromQuery(Name = "to"), Description("The last period. 2025-03 stands for all of March.")]
    public string? To { get; init; }

    public required EvaluationClient Client { get; init; }

    public CancellationToken Aborted { get; init; }

    public async Task<(Scorecard Card, ScoreFilter Range)> OpenAsync()
    {
        var card = await Client.Scorecards.OpenAsync(Name, Aborted);
        return (card, card.ResolveRange(From, To));
    }
}

/// <summary>The same for a table, whose format the response acts on.</summary>
internal sealed class ScorecardTableQuery : ScorecardQuery
{
    [FromQuery(Name = "format"), Description(ResultQuery.AboutFormat)]
    public string? Format { get; init; }
}
