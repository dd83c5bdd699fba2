using System.Net;
using System.Text.RegularExpressions;

namespace GotEval.Service.Tests;

/// <summary>A page, or a part of one, as a reader sees and uses it.</summary>
internal sealed partial record Shown(Caller Caller, string Html)
{
    /// <summary>The words, with a space wherever there was markup.</summary>
    public string Text => WebUtility.HtmlDecode(Markup().Replace(Html, " ")).Trim();

    public List<(string Text, string Href)> Links =>
        [.. Anchor().Matches(Html).Select(link => (Part(link.Groups[2].Value).Text, WebUtility.HtmlDecode(link.Groups[1].Value)))];

    /// <summary>What the page's form sends if nothing is changed.</summary>
    public Dictionary<string, string> Fields =>
        Field()
            .Matches(Html)
            .ToDictionary(
                found => found.Groups["name"].Value,
                found => WebUtility.HtmlDecode(found.Groups["value"].Captures.LastOrDefault()?.Value ?? "")
            );

    public static async Task<Shown> OpenAsync(Caller caller, string path, int status = 200)
    {
        var page = (await caller.GetAsync(path)).Expect(status);
        Assert.Equal("text/html", page.MediaType);
        return new(caller, page.Text);
    }

    public Shown Section(string id) => Assert.Single(All($"<section id=\"{id}\".*?</section>"));

    /// <summary>The rows in the table of a section, without its head.</summary>
    public List<string> Rows(string section) => [.. Section(section).All("<tr.*?</tr>").Skip(1).Select(row => row.Text)];

    public List<Shown> All(string pattern) => [.. Regex.Matches(Html, pattern, RegexOptions.Singleline).Select(found => Part(found.Value))];

    public Task<Shown> FollowAsync(string text, int status = 200)
    {
        Assert.Contains(text, Links.Select(link => link.Text));
        return OpenAsync(Caller, Links.First(link => link.Text == text).Href, status);
    }

    public Task<Shown> SubmitAsync(string field, string value, int status = 200)
    {
        Assert.Contains(field, Fields.Keys);
        var query = Fields.Select(one => $"{one.Key}={Uri.EscapeDataString(one.Key == field ? value : one.Value)}");
        return OpenAsync(Caller, $"{Action().Match(Html).Groups[1].Value}?{string.Join('&', query)}", status);
    }

    private Shown Part(string html) => this with { Html = html };

    [GeneratedRegex(@"(<style>[^<]*|<[^>]*>|\s)+")]
    private static partial Regex Markup();

    [GeneratedRegex("<a\\s[^>]*?href=\"([^\"]*)\"[^>]*>(.*?)</a>", RegexOptions.Singleline)]
    private static partial Regex Anchor();

    [GeneratedRegex("<form action=\"([^\"]*)\"")]
    private static partial Regex Action();

    /// <summary>An input, or a list with its first option and then any that is selected.</summary>
    [GeneratedRegex(
        """
            <input[^>]*?name="(?<name>\w+)"(\ value="(?<value>[^"]*)")?
            | <select\ name="(?<name>\w+)">\s*<option\ value(="(?<value>[^"]*)")?((?!</select>).)*?
              (<option\ value="(?<value>[^"]*)"\ selected|</select>)
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Field();
}
