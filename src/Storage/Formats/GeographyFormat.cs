using System.Text.Json;
using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Storage.Formats;

/// <summary>A geography as JSON, followed by the entries of its cost table if it has one.</summary>
internal static class GeographyFormat
{
    private static readonly Frame Frame = new("costs", 1);

    public static ReadOnlyMemory<byte> Write(Geography geography)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(geography, Json.Options);
        var writer = Frame.Begin(json.Length + ((geography.GivenCosts.Length + 1) * sizeof(double)));
        writer.Value(json.Length);
        writer.Values<byte>(json);
        writer.Value(geography.GivenCosts.Length);
        writer.Values(geography.GivenCosts.Span);
        return Frame.End(writer).Written;
    }

    public static Geography Read(string name, ReadOnlyMemory<byte> blob) => Frame.Read(name, blob, reader =>
        {
            var geography = JsonSerializer.Deserialize<Geography>(reader.Take(reader.Value<int>()), Json.Options)
                ?? throw new DamagedBlobException(name, "is empty");
            return geography with { GivenCosts = reader.Values<double>(reader.Value<int>()) };
        });
}
