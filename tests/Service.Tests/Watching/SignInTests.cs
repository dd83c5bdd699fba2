using System.Text;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace GotEval.Service.Tests;

public sealed class SignInTests
{
    private static readonly ApiOptions Keyed = new() { Keys = new("full key", "read key"), Dashboard = true };

    [Fact]
    public async Task Without_a_key_every_page_is_a_401_that_holds_the_form_and_nothing_else()
    {
        await using var site = await Site.StartAsync(Keyed);
        var full = site.Caller("full key");
        var run = (await full.FinishAsync(await full.PostAsync("runs", Caller.Files([1]))))["id"]!.ToString();
        var pages = site.PagePaths().Select(path => path.Replace("{run}", "latest").Replace("{name}", "nightly")).ToList();
        var password = ("Authorization", "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes("anyone:read key")));

        Assert.Contains("/runs/latest/report", pages);
        foreach (var path in pages)
        {
            foreach (var wrong in new[] { null, "read ke" })
            {
                var refusal = (await site.Caller(wrong).GetAsync(path)).Expect(401);
                Assert.Contains("type=\"password\"", refusal.Text);
                Assert.DoesNotContain(run, refusal.Text);
            }

            Assert.False((await site.Caller("read key").GetAsync(path)).Status is 401 or 403 or >= 500, path);
            Assert.False((await site.Caller().GetAsync(path, password)).Status is 401 or 403 or >= 500, path);
        }

        (await site.Caller().GetAsync("/metrics")).ExpectProblem(401, "missing or wrong");
        (await site.Caller("read key").GetAsync("/metrics")).Expect(200);
        (await site.Caller().GetAsync("/nowhere", ("Accept", "text/html"))).Expect(401);
        Assert.Contains("no page at this", (await full.GetAsync("/nowhere", ("Accept", "text/html"))).Expect(404).Text);
    }

    [Fact]
    public async Task A_session_only_reads_holds_no_key_and_is_good_wherever_the_key_is_for_a_week()
    {
        await using var site = await Site.StartAsync(Keyed);
        await using var other = await Site.StartAsync(new ApiOptions { Keys = new("full key", "new read key") });

        var given = (await SignInAsync(site, "full key", "/runs")).Expect(303).Headers.GetValues("Set-Cookie").Single();
        var (full, read) = (("Cookie", given.Split(';')[0]), await CookieAsync(site, " read key\n"));

        Assert.EndsWith("samesite=lax; httponly", given);
        Assert.DoesNotContain("key", given);
        (await site.Caller().GetAsync("/runs", read)).Expect(200);
        (await site.Caller().GetAsync("runs", full)).Expect(200);
        (await site.Caller().PostAsync("runs", Caller.Files([1]), full)).Expect(401);
        (await site.Caller().GetAsync("/dashboard/", full)).Expect(401);
        (await site.Caller().GetAsync("/runs", ("Cookie", full.Item2.Replace("=", "=1")))).Expect(401);
        (await other.Caller().GetAsync("/runs", full)).Expect(200);
        (await other.Caller().GetAsync("/runs", read)).Expect(401);

        var request = new DefaultHttpContext { Request = { Headers = { Cookie = full.Item2 } } }.Request;
        Assert.Equal([true, false], new[] { 6.9, 7 }.Select(IsOpenAfter));

        bool IsOpenAfter(double days) => new Sessions(Keyed, new FakeTimeProvider(DateTimeOffset.UtcNow.AddDays(days))).IsOpen(request);
    }

    [Fact]
    public async Task The_form_refuses_what_is_wrong_and_leads_only_to_the_servers_own_pages()
    {
        await using var site = await Site.StartAsync(Keyed);

        var wrong = (await SignInAsync(site, "not the key", "/runs")).Expect(401);

        Assert.False(wrong.Headers.Contains("Set-Cookie"));
        Assert.DoesNotContain("not the key", wrong.Text);
        Assert.Equal("/runs?state=failed", await LandingAsync("/runs?state=failed"));
        foreach (var next in new[] { "", "//shop.example", "/\\shop.example", "/\t/shop.example", "https://shop.example" })
        {
            Assert.Equal("/", await LandingAsync(next));
        }

        (await site.Caller().PostAsync("/sign-in", Caller.Json("{}"))).Expect(401);
        (await SignInAsync(site, new string('k', 40_000), "/")).Expect(400);
        (await SignInAsync(site, "read key", "/", ("Sec-Fetch-Site", "cross-site"))).Expect(403);
        var behindProxy = await SignInAsync(site, "read key", "/", ("X-Forwarded-Proto", "https"));
        Assert.Contains("; secure", behindProxy.Headers.GetValues("Set-Cookie").Single());

        async Task<string?> LandingAsync(string next) =>
            (await SignInAsync(site, "read key", next)).Expect(303).Headers.Location?.OriginalString;
    }

    private static Task<Reply> SignInAsync(Site site, string key, string next, params (string, string)[] headers) =>
        site.Caller().PostAsync("/sign-in", new FormUrlEncodedContent([new("key", key), new("next", next)]), headers);

    private static async Task<(string, string)> CookieAsync(Site site, string key) =>
        ("Cookie", (await SignInAsync(site, key, "/")).Expect(303).Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
}
