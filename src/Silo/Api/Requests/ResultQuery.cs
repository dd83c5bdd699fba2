using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Mvc;

namespace GotEval.Silo.Api.Requests;

/// <summary>The parameters that all tables of a run take. <see cref="ResponseFormat"/> acts on the format.</summary>
internal sealed class ResultQuery
{
    public const string AboutFormat = "json, csv or parquet. It overrides the Accept header.";

    public const string AboutFrom = "The first period of a range. It need not exist, and a month or a quarter stands for its days.";

    public const string AboutTo = "The last period of a range, which is included.";

    public const string AboutGroups = "A column of the run's product table. The run's own unless given.";

    [FromRoute(Name = "run")]
    public required string Run { get; init; }

    [FromQuery(Name = "model")]
    public string? Model { get; init; }

    [FromQuery(Name = "horizon")]
    public string? Horizon { get; init; }

    [FromQuery(Name = "format"), Description(AboutFormat)]
    public string? Format { get; init; }

    public required EvaluationClient Client { get; init; }

    public CancellationToken Aborted { get; init; }

    /// <exception cref="NotFoundException">There is no such run, or it has no such model and horizon.</exception>
    public async Task<RunResults> OpenAsync()
    {
        var results = await Client.OpenRunAsync(Run, Aborted);
        return results.Models.Any(row => Matches(row.Series))
            ? results
            : throw new NotFoundException(
                $"Run {results.Info.Id} has no such model and horizon. "
                    + $"{ApiPaths.Root}/runs/{results.Info.Id}/models lists those that it has."
            );
    }

    public bool Matches(Series series) => (Model is null || Model == series.Model) && (Horizon is null || Horizon == series.Horizon);

    public ScoreFilter FilterOf(RunResults results, string? period, string? from = null, string? to = null)
    {
        var range = results.ResolveRange(from, to);
        return new()
        {
            Model = Model,
            Horizon = Horizon,
            Period = period is null ? null : results.ResolvePeriod(period),
            From = range.From,
            To = range.To,
        };
    }
}
