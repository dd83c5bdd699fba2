using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Service.Tests;

/// <summary>Puts a hook before a server's store, which a test can change while the server runs.</summary>
internal sealed class SwitchedStore
{
    /// <inheritdoc cref="HookedBlobStore"/>
    public Func<string, Task>? Before { get; set; }

    public void AddTo(WebApplicationBuilder builder)
    {
        var real = (IBlobStore)builder.Services.Last(service => service.ServiceType == typeof(IBlobStore)).ImplementationInstance!;
        builder.Services.AddSingleton<IBlobStore>(new HookedBlobStore(real, operation => Before?.Invoke(operation) ?? Task.CompletedTask));
    }
}
