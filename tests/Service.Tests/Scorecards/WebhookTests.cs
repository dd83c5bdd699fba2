using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using GotEval.Running.Scheduling;
using GotEval.Silo.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class WebhookTests
{
    [Fact]
    public async Task An_alert_is_signed_holds_up_no_run_and_is_sent_again_after_a_restart()
    {
        var (posts, statuses) = (
            Channel.CreateUnbounded<(Dictionary<string, string> Headers, string Body)>(),
            Channel.CreateUnbounded<int>()
        );
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        await using var receiver = builder.Build();
        receiver.Run(async context =>
        {
            var headers = context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString());
            posts.Writer.TryWrite((headers, await new StreamReader(context.Request.Body).ReadToEndAsync()));
            context.Response.StatusCode = await statuses.Reader.ReadAsync(context.RequestAborted);
        });
        await receiver.StartAsync();
        using var files = new ScratchFolder();
        var options = new ServerOptions
        {
            Folder = files.PathOf("store"),
            Urls = ["http://127.0.0.1:0"],
            DrainTime = TimeSpan.Zero,
            Webhook = new(receiver.Urls.Single(), "a secret"),
        };

        await using var first = Server.Build(options, host => host.Logging.ClearProviders());
        await first.StartAsync();
        var api = new Caller(first.Urls.Single());
        var run = await api.FinishAsync(await api.PostAsync("runs", Caller.Files([20], ("scorecard", Name), ("fail_above", "15"))));
        var refused = await NextAsync();

        // The receiver has not answered yet.
        await api.FinishAsync(await api.PostAsync("runs", Caller.Files([10], ("scorecard", "other"))));
        statuses.Writer.TryWrite(StatusCodes.Status503ServiceUnavailable);
        await first.StopAsync();
        await using var second = Server.Build(options, host => host.Logging.ClearProviders());
        await second.StartAsync();
        var (headers, body) = await NextAsync();
        statuses.Writer.TryWrite(StatusCodes.Status204NoContent);
        await second.StopAsync();

        var alert = JsonNode.Parse(body)!;
        Assert.Equal((refused.Headers["webhook-id"], refused.Body), (headers["webhook-id"], body));
        Assert.Equal(
            [headers["webhook-id"], Name, "above_threshold", $"{run["id"]}"],
            new[] { "id", "scorecard", "kind", "run" }.Select(name => $"{alert[name]}")
        );
        var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
        Assert.Equal("v1," + Convert.ToBase64String(HMACSHA256.HashData("a secret"u8, signed)), headers["webhook-signature"]);

        Task<(Dictionary<string, string> Headers, string Body)> NextAsync() =>
            posts.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Limit);
    }

    [Fact]
    public async Task Servers_share_the_attempts_which_grow_further_apart_and_end_with_success()
    {
        await using var office = await ScheduledAsync();
        await office.Client.Schedules.RunNowAsync(Name, DateOf(11));
        var (attempts, takenFrom) = (0, 4);

        foreach (var (seconds, expected) in new[] { (0, 1), (1, 1), (2, 2), (3, 2), (2, 3), (9, 4), (600, 4) })
        {
            office.Clock.Advance(TimeSpan.FromSeconds(seconds));
            await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(SendAsync)));
            Assert.Equal(expected, attempts);
        }

        office.Clock.SetUtcNow(Office.Time("2025-01-12T03:00Z"));
        await SendAsync();
        await SendAsync();
        Assert.Equal(5, attempts);

        Task SendAsync() =>
            new AlertOutbox(office.Another().Backend, office.Clock).SendAsync(
                Name,
                true,
                _ => Task.FromResult(Interlocked.Increment(ref attempts) >= takenFrom),
                default
            );
    }

    [Theory]
    [InlineData("hooks.example/token", null)]
    [InlineData("ftp://hooks.example/token", null)]
    [InlineData("https://hooks.example", "whsec_token!")]
    public void A_setting_that_cannot_work_is_refused_without_being_shown(string url, string? secret) =>
        Assert.DoesNotContain("token", Assert.Throws<BadInputException>(() => new Webhook(url, secret)).Message);
}
