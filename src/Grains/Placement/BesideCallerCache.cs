using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Metadata;
using Orleans.Runtime.GrainDirectory;

namespace GotEval.Grains.Placement;

/// <summary>The silo's directory cache, which knows that a grain placed beside its caller is always here.</summary>
/// <remarks>
/// Orleans looks an uncached grain up in the directory before placing it, even one that never registers there.
/// That would be a call to another silo for most cells, and their addresses would crowd all others out of the cache.
/// </remarks>
internal sealed class BesideCallerCache(
    IServiceProvider services,
    ILocalSiloDetails silo,
    IOptions<GrainTypeOptions> grains,
    GrainTypeResolver types
) : IGrainDirectoryCache, IAsyncDisposable
{
    private readonly GrainType[] _beside =
    [
        .. grains.Value.Classes.Where(type => type.IsDefined(typeof(BesideCallerAttribute), inherit: false)).Select(types.GetGrainType),
    ];

    // Only runs, shards and schedules are left, few live at once, and those that have ended stay until they are pushed out.
    private readonly IGrainDirectoryCache _others = GrainDirectoryCacheFactory.CreateGrainDirectoryCache(
        services,
        new GrainDirectoryOptions { CacheSize = 512 }
    );

    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => _others.KeyValues;

    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        if (!_beside.Contains(key.Type))
        {
            return _others.LookUp(key, out result, out version);
        }

        (result, version) = (new GrainAddress { GrainId = key, SiloAddress = silo.SiloAddress }, 0);
        return true;
    }

    public void AddOrUpdate(GrainAddress value, int version) => _others.AddOrUpdate(value, version);

    public bool Remove(GrainId key) => _others.Remove(key);

    public bool Remove(GrainAddress key) => _others.Remove(key);

    public void Clear() => _others.Clear();

    public ValueTask DisposeAsync() => (_others as IAsyncDisposable)?.DisposeAsync() ?? default;
}
