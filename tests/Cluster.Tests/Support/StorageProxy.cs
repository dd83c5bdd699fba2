using System.Collections.Concurrent;
using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GotEval.Cluster.Tests;

internal enum Fault
{
    None,

    /// <summary>A 503, and the request is not carried out.</summary>
    Busy,

    /// <summary>The request is carried out, and the connection breaks before the reply.</summary>
    LostReply,
}

/// <summary>Stands between one test and the shared Azurite, to inject faults and to hold a run still at a known point.</summary>
internal sealed class StorageProxy : IAsyncDisposable
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { UseProxy = false, PooledConnectionIdleTimeout = TimeSpan.FromSeconds(2) }
    );

    private readonly LoopbackServer _blobs;
    private readonly LoopbackServer _tables;
    private readonly ConcurrentQueue<string> _resultWrites = [];
    private readonly ConcurrentDictionary<string, bool> _stored = [];
    private readonly ConcurrentQueue<Fault> _injected = [];
    private TaskCompletionSource _released = new();
    private int _resultsToPass = int.MaxValue;
    private int _heldWrites;
    private int _withdrawnWrites;

    private StorageProxy(Azurite azurite) =>
        (_blobs, _tables) = (new(http => HandleAsync(http, azurite.Blobs)), new(http => HandleAsync(http, azurite.Tables)));

    public string ConnectionString => Azurite.ConnectionStringOf(_blobs.Address, _tables.Address);

    /// <summary>Picks the fault for each request, to blobs and to tables.</summary>
    public Func<HttpRequest, Fault> Inject { get; set; } = _ => Fault.None;

    /// <summary>May answer a request in Azurite's place, as Azure would, and then returns true.</summary>
    public Func<HttpContext, Task<bool>> Answer { get; set; } = _ => Task.FromResult(false);

    /// <summary>Changes a reply of Azurite's into the one that Azure would give.</summary>
    public Func<HttpRequest, HttpResponseMessage, Task> Amend { get; set; } = (_, _) => Task.CompletedTask;

    public IReadOnlyCollection<Fault> Injected => _injected;

    /// <summary>The name in every attempt to write a shard's result, held ones too.</summary>
    public IReadOnlyCollection<string> ResultWrites => _resultWrites;

    /// <summary>The results that have reached the store.</summary>
    public ICollection<string> StoredResults => _stored.Keys;

    /// <summary>The writes that <see cref="Release"/> would let through now.</summary>
    public int HeldWrites => Volatile.Read(ref _heldWrites);

    /// <summary>The held writes whose senders were seen to give up or die. They never arrive.</summary>
    public int WithdrawnWrites => Volatile.Read(ref _withdrawnWrites);

    /// <summary>Answers with one of the service's errors.</summary>
    public static Task<bool> RefuseAsync(HttpContext http, int status, string? code)
    {
        (http.Response.StatusCode, http.Response.Headers["x-ms-error-code"]) = (status, code);
        return Task.FromResult(true);
    }

    public static async Task<StorageProxy> StartAsync(Azurite azurite)
    {
        var proxy = new StorageProxy(azurite);
        await proxy.ComeBackAsync();
        return proxy;
    }

    /// <summary>Moves to the addresses that <c>UseDevelopmentStorage=true</c> stands for. Skips the test if they are taken.</summary>
    public async Task MoveToUsualPortsAsync()
    {
        await GoAwayAsync();
        (_blobs.Address, _tables.Address) = (new("http://127.0.0.1:10000"), new("http://127.0.0.1:10002"));
        Assert.SkipWhen(await Record.ExceptionAsync(ComeBackAsync) is not null, "Another program has Azurite's usual ports.");
    }

    /// <summary>Lets so many more results through, and keeps later ones waiting until <see cref="Release"/>.</summary>
    public void HoldResultsAfter(int count) =>
        (_released, _resultsToPass) = (new(TaskCreationOptions.RunContinuationsAsynchronously), count);

    public void Release() => _released.TrySetResult();

    public Task GoAwayAsync() => Task.WhenAll(_blobs.StopAsync(), _tables.StopAsync());

    public Task ComeBackAsync() => Task.WhenAll(_blobs.StartAsync(), _tables.StartAsync());

    public ValueTask DisposeAsync() => new(GoAwayAsync());

    private static async Task<HttpResponseMessage> ForwardAsync(HttpContext http, MemoryStream body, Uri target)
    {
        var path = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var exactly = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        using var request = new HttpRequestMessage(
            new HttpMethod(http.Request.Method),
            new Uri(target.GetLeftPart(UriPartial.Authority) + path, exactly)
        );
        request.Content = http.Request.ContentLength is null && body.Length == 0 ? null : new ByteArrayContent(body.ToArray());
        foreach (var (name, values) in http.Request.Headers.Where(header => header.Key != "Host"))
        {
            _ =
                request.Headers.TryAddWithoutValidation(name, values.ToString())
                || request.Content?.Headers.TryAddWithoutValidation(name, values.ToString()) == true;
        }

        return await Http.SendAsync(request);
    }

    private static async Task ReplyAsync(HttpResponseMessage reply, HttpResponse response)
    {
        response.StatusCode = (int)reply.StatusCode;
        foreach (var (name, values) in reply.Headers.NonValidated.Concat(reply.Content.Headers.NonValidated))
        {
            if (name is not ("Transfer-Encoding" or "Connection" or "Keep-Alive"))
            {
                response.Headers[name] = values.ToString();
            }
        }

        if (await reply.Content.ReadAsByteArrayAsync() is { Length: > 0 } content)
        {
            await response.Body.WriteAsync(content);
        }
    }

    private async Task HoldAsync(CancellationToken withdrawn)
    {
        Interlocked.Increment(ref _heldWrites);
        try
        {
            await _released.Task.WaitAsync(withdrawn);
        }
        catch (OperationCanceledException)
        {
            Interlocked.Increment(ref _withdrawnWrites);
            throw;
        }
        finally
        {
            Interlocked.Decrement(ref _heldWrites);
        }
    }

    private async Task HandleAsync(HttpContext http, Uri target)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        var blob = http.Request.Path.Value!.Split('/', 4)[^1];
        var isResult = http.Request.Method == "PUT" && blob.StartsWith(Layout.Results, StringComparison.Ordinal);
        if (isResult)
        {
            _resultWrites.Enqueue(blob);
            if (Interlocked.Decrement(ref _resultsToPass) < 0)
            {
                await HoldAsync(http.RequestAborted);
            }
        }

        if (await Answer(http))
        {
            return;
        }

        var fault = Inject(http.Request);
        if (fault != Fault.None)
        {
            _injected.Enqueue(fault);
        }

        if (fault == Fault.Busy)
        {
            await RefuseAsync(http, StatusCodes.Status503ServiceUnavailable, "ServerBusy");
            return;
        }

        using var reply = await ForwardAsync(http, body, target);
        await Amend(http.Request, reply);
        if (fault == Fault.LostReply)
        {
            http.Abort();
        }
        else
        {
            await ReplyAsync(reply, http.Response);
        }

        if (isResult && reply.IsSuccessStatusCode)
        {
            _stored[blob] = true;
        }
    }
}
