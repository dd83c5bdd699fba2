using System.Xml.Linq;
using GotEval.Reports.Markup;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace GotEval.Reports.Parts;

/// <summary>Turns components into text. Razor escapes whatever is not marked up here.</summary>
internal static class Html
{
    public static MarkupString Styles { get; } = new(Embedded.Text("page.css") + Embedded.Text("pictures.css") + Embedded.Text("dark.css"));

    /// <summary>Renders a page, whose components may inject any of the given contents.</summary>
    public static async Task<string> RenderAsync<TPage>(params object[] contents)
        where TPage : IComponent
    {
        var offered = new ServiceCollection();
        Array.ForEach(contents, content => offered.AddSingleton(content.GetType(), content));
        await using var services = offered.BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        return await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<TPage>()).ToHtmlString());
    }

    /// <summary>The XML writer has escaped the text inside.</summary>
    public static MarkupString Inline(XElement picture) => new(picture.ToString(SaveOptions.DisableFormatting));
}
