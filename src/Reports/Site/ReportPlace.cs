using GotEval.Client;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;

namespace GotEval.Reports.Site;

/// <summary>Where in the site a report stands.</summary>
/// <param name="Section">The link of the masthead that leads here.</param>
/// <param name="Parent">The page of the run or scorecard that it is about.</param>
/// <param name="Name">That page's name.</param>
internal sealed record ReportPlace(string Section, string Parent, string Name)
{
    public async Task<string> RenderAsync(Visit visit, RunResults results, ReportOptions options, CancellationToken cancellationToken)
    {
        var report = await RunReport.ReadAsync(results, options, cancellationToken);
        return await visit.RenderAsync<ServedReport>(this, await PageContent.GatherAsync(report, cancellationToken));
    }
}
