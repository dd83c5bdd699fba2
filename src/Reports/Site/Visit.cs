using GotEval.Reports.Parts;
using Microsoft.AspNetCore.Components;

namespace GotEval.Reports.Site;

/// <summary>What a page knows of the request for it.</summary>
/// <param name="Now">The time, from which ages are counted.</param>
/// <param name="IsSignedIn">Whether the reader has a session to end.</param>
/// <param name="Conceal">Takes the server's own folder out of a message.</param>
internal sealed record Visit(DateTimeOffset Now, bool IsSignedIn, Func<string, string> Conceal)
{
    public async Task<string> RenderAsync<TPage>(params object[] contents)
        where TPage : IComponent => "<!DOCTYPE html>\n" + await Html.RenderAsync<TPage>([this, .. contents]);
}
