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
        return Frame
            .Write(json.Length + ((geography.GivenCosts.Length + 1) * sizeof(double)), writer =>
            {
                writer.Write(json.Length);
                writer.Write(json);
                writer.Write(geography.GivenCosts.Length);
                writer.WriteAll(geography.GivenCosts.Span);
            })
            .Written();
    }

    public static Geography Read(string name, ReadOnlyMemory<byte> blob)
    {
        var reader = Frame.Open(name, blob).ToReader();
        var geography = JsonSerializer.Deserialize<Geography>(reader.ReadBytes(reader.ReadInt32()), Json.Options)
            ?? throw new DamagedBlobException(name, "is empty");
        return geography with { GivenCosts = reader.ReadAll<double>(reader.ReadInt32()) };
    }
}
