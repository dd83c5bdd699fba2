using System.Reflection;
using System.Text;
using GotEval.Cli;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Settings;
using GotEval.Silo.Hosting;

namespace GotEval.Service.Tests;

public sealed class AccessTests
{
    [Fact]
    public async Task Every_route_needs_a_key_and_the_read_only_key_only_reads()
    {
        await using var site = await Site.StartAsync(new ApiOptions { Keys = new("full key", "read key") });
        var routes = (await site.Caller("read key").GetAsync("openapi.json")).Json["paths"]!
            .AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(operation => (Method: HttpMethod.Parse(operation.Key), Path: path.Key)))
            .Append((Method: HttpMethod.Get, Path: "openapi.json"))
            .ToList();

        Assert.InRange(routes.Count, 20, 99);
        foreach (var (method, path) in routes)
        {
            foreach (var wrong in new[] { null, "full ke", "full key!", "FULL KEY" })
            {
                Assert.Equal(
                    "Bearer",
                    (await site.Caller(wrong).SendAsync(method, path))
                        .ExpectProblem(401, "missing or wrong")
                        .Headers.WwwAuthenticate.ToString()
                );
            }

            Assert.Equal(method != HttpMethod.Get, (await site.Caller("read key").SendAsync(method, path)).Status is 401 or 403);
            Assert.False((await site.Caller("full key").SendAsync(method, path)).Status is 401 or 403 or >= 500);
        }

        (await site.Caller().GetAsync("/health/live")).Expect(200);
        (await site.Caller().GetAsync("/health/ready")).Expect(200);
        (await site.Caller("full key").GetAsync("runs", ("Host", "goteval.example"))).Expect(200);
        (await site.Caller("full key").GetAsync("/dashboard/")).Expect(404);
    }

    [Fact]
    public async Task With_no_key_foreign_host_and_origin_headers_are_refused()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();

        (await api.GetAsync("runs", ("Host", "localhost:8080"))).Expect(200);
        (await api.GetAsync("runs", ("Host", "[::1]:8080"))).Expect(200);
        (await api.GetAsync("runs", ("Origin", site.Url))).Expect(200);
        foreach (var host in new[] { "shop.example", "localhost.shop.example", "127.0.0.1.shop.example" })
        {
            (await api.GetAsync("runs", ("Host", host))).ExpectProblem(403, "Host header");
        }

        foreach (var origin in new[] { "https://shop.example", "null", "http://127.0.0.1:1" })
        {
            (await api.PostAsync("runs", Caller.Files([1]), ("Origin", origin))).ExpectProblem(403, "Origin header");
        }

        Assert.Empty((await api.GetAsync("runs")).Column("id"));
    }

    [Theory]
    [InlineData("http://0.0.0.0:8080")]
    [InlineData("http://*:8080")]
    [InlineData("http://[::]:8080")]
    public void With_no_key_an_address_beyond_loopback_is_refused_before_anything_listens(string url)
    {
        using var files = new ScratchFolder();

        var error = Assert.Throws<BadInputException>(() =>
            Server.Build(new ServerOptions { Folder = files.Root, Urls = ["http://localhost:8080", url] })
        );

        Assert.Contains(url, error.Message);
        AccessGuard.CheckAddresses([url], new ApiKeys("key", null));
    }

    [Fact]
    public void The_dashboard_is_not_among_the_assemblies_that_every_silo_loads()
    {
        var parts = new[] { typeof(Server), typeof(CommandTree) }
            .SelectMany(type => type.Assembly.GetCustomAttributes<ApplicationPartAttribute>())
            .Select(part => part.AssemblyName)
            .ToList();

        Assert.Contains("GotEval.Grains", parts);
        Assert.DoesNotContain("Orleans.Dashboard", parts);
    }

    [Fact]
    public async Task The_dashboard_takes_only_the_full_key_which_a_browser_can_send_as_a_password()
    {
        await using var site = await Site.StartAsync(new ApiOptions { Keys = new("full key", "read key"), Dashboard = true });
        var password = ("Authorization", "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes("anyone:full key")));

        Assert.Equal("Basic", (await site.Caller().GetAsync("/dashboard/")).Expect(401).Headers.WwwAuthenticate.Single().Scheme);
        (await site.Caller().GetAsync("/dashboard/DashboardCounters")).Expect(401);
        (await site.Caller("read key").GetAsync("/dashboard/")).Expect(403);
        (await site.Caller("full key").GetAsync("/dashboard/DashboardCounters")).Expect(200);
        Assert.Equal("text/html", (await site.Caller().GetAsync("/dashboard/", password)).Expect(200).MediaType);
        (await site.Caller().GetAsync("runs", password)).Expect(401);
    }
}
