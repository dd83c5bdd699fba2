using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scheduling;
using GotEval.Running.Scorecards;
using GotEval.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Hosting;

/// <summary>Posts the alerts of all scorecards to the webhook. It only watches the store, so it can hold up no run.</summary>
internal sealed partial class AlertPoster(ServerOptions options, Backend backend, TimeProvider time, ILogger<AlertPoster> logger)
    : BackgroundService
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(2);

    /// <summary>A night falls overdue with no change to the store.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);

    /// <summary>A server that has just come up is about to start whatever is overdue.</summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMinutes(2);

    private readonly DateTimeOffset _started = time.GetUtcNow();
    private readonly Dictionary<string, (DateTimeOffset Modified, DateTimeOffset Next)> _looked = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (options.Webhook is not { } webhook)
        {
            return;
        }

        // A redirect would turn the post into a get, and pass for success.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !webhook.Url.IsLoopback,
            PooledConnectionLifetime = LongestSleep,
        };
        using var http = new HttpClient(handler) { Timeout = AlertOutbox.AttemptTime };
        while (true)
        {
            await TryAsync(() => LookAsync(webhook, http, stoppingToken), stoppingToken);
            await Task.Delay(LookEvery, stoppingToken);
        }
    }

    private async Task LookAsync(Webhook webhook, HttpClient http, CancellationToken cancellationToken)
    {
        var modified = await new ScorecardStore(backend.Blobs)
            .ListAsync(cancellationToken)
            .ToDictionaryAsync(cancellationToken: cancellationToken);
        foreach (var name in await new ScorecardBook(backend, time).ListNamesAsync(cancellationToken))
        {
            var (now, written) = (time.GetUtcNow(), modified.GetValueOrDefault(name));
            if (_looked.TryGetValue(name, out var last) && last.Modified == written && now < last.Next)
            {
                continue;
            }

            _looked[name] = (written, now + LongestSleep);
            await TryAsync(SendAsync, cancellationToken);

            async Task SendAsync()
            {
                var next = await new AlertOutbox(backend, time).SendAsync(
                    name,
                    now - _started > SettlingTime,
                    alert => PostAsync(webhook, http, name, alert, cancellationToken),
                    cancellationToken
                );
                _looked[name] = (written, next < now + LongestSleep ? next.Value : now + LongestSleep);
            }
        }
    }

    private async Task<bool> PostAsync(Webhook webhook, HttpClient http, string scorecard, Alert alert, CancellationToken cancellationToken)
    {
        try
        {
            using var request = webhook.RequestFor(scorecard, alert, time.GetUtcNow());
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
            response.EnsureSuccessStatusCode();
            LogPosted(alert.Id, scorecard);
            return true;
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
        {
            LogRefused(alert.Id, scorecard, UserText.Printable(error.Message));
            return false;
        }
    }

    private async Task TryAsync(Func<Task> step, CancellationToken stopping)
    {
        try
        {
            await step();
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            LogUnread(UserText.Printable(error.Message));
        }
    }

    [LoggerMessage(LogLevel.Information, "Posted alert {Alert} of scorecard {Scorecard}")]
    private partial void LogPosted(string alert, string scorecard);

    [LoggerMessage(LogLevel.Warning, "The webhook did not take alert {Alert} of scorecard {Scorecard}, which will be sent again: {Reason}")]
    private partial void LogRefused(string alert, string scorecard, string reason);

    [LoggerMessage(LogLevel.Warning, "Could not look for alerts to post, and will try again: {Reason}")]
    private partial void LogUnread(string reason);
}
