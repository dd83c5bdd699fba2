using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Site;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;

namespace GotEval.Silo.Api.Requests;

/// <summary>The parameters that all pages of a scorecard take.</summary>
internal sealed record ScorecardPageQuery(
    string Name,
    string? Model,
    string? Horizon,
    string? Period,
    int? Span,
    string? From,
    string? To,
    int? Last,
    int? Page,
    EvaluationClient Client,
    CancellationToken Aborted
)
{
    private const int LongestSpan = 100;

    /// <summary>Shows a page. Where a choice cannot be used, it shows the reason under the page's form.</summary>
    public async Task<IResult> ShowAsync(RefusedChoice otherwise, Func<ScorecardPage, Task<IResult>> show)
    {
        QueryValues.Count("span", Span, 1, LongestSpan);
        QueryValues.Count("last", Last, 1, TrendView.AllPeriods);
        var view = await ScorecardView.OpenAsync(Client, Name, Aborted) with
        {
            Selection = new(Model, Horizon, Period, Span, From, To, Last),
        };
        var page = new ScorecardPage(view, await KeptRuns.ReadAsync(Client, Aborted));
        try
        {
            view.RequireSelection();
            return await show(page);
        }
        catch (BadInputException error)
        {
            return page.Of<RefusedPage>(otherwise.Because(error), Problems.StatusOf(error));
        }
    }
}

/// <summary>What any page of a scorecard is rendered with.</summary>
internal sealed record ScorecardPage(ScorecardView View, KeptRuns Runs)
{
    public IResult Of<TPage>(object content, int status = StatusCodes.Status200OK)
        where TPage : IComponent => Pages.Of<TPage>([View, Runs, content], status);
}
