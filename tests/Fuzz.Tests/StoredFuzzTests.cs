using System.Text;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;
using GotEval.Silo;
using GotEval.Storage;
using GotEval.Storage.Formats;

namespace GotEval.Fuzz.Tests;

/// <summary>Stored blobs of both versions. Most get a right checksum after they are spoilt, or no decoder would ever see them.</summary>
public class StoredFuzzTests
{
    private static readonly Dictionary<string, Func<string, ReadOnlyMemory<byte>, object>> Decoders = new()
    {
        ["input"] = DemandFormat.Read,
        ["result"] = ResultFormat.ReadAll,
        ["costs"] = GeographyFormat.Read,
        ["scores"] = ScorePartFormat.Read,
        ["amendments"] = CorrectionFormat.ReadAmendments,
        ["ledger"] = CorrectionFormat.ReadLedger,
        ["run"] = new JsonFormat<RunInfo>("run", 2).Read,
        ["manifest"] = new JsonFormat<RunManifest>("manifest", 2).Read,
        ["summary"] = new JsonFormat<RunSummary>("summary", 2).Read,
        ["products"] = new JsonFormat<ProductTable>("products", 1).Read,
        ["schedule"] = new JsonFormat<StoredSchedule>("schedule", 2).Read,
        ["scorecard"] = new JsonFormat<StoredScorecard>("scorecard", 2).Read,
        ["layers"] = new JsonFormat<LayerList>("layers", 1).Read,
        ["sheet"] = new JsonFormat<PeriodSheet>("sheet", 1).Read,
    };

    private static readonly Lazy<Task<ILookup<string, byte[]>>> Blobs = new(WriteStoreAsync);

    [Fact]
    public async Task Blobs_of_every_kind()
    {
        var blobs = await Blobs.Value;
        Assert.All(Decoders.Keys, kind => Assert.NotEmpty(blobs[kind]));

        await Campaign.RequireAsync(mutator =>
        {
            var kind = mutator.Pick([.. Decoders.Keys]);
            var blob = mutator.Pick([.. blobs[kind]]);
            Decoders[kind]("blob", mutator.OneIn(10) ? mutator.Bytes(blob) : Resealed(kind, blob, mutator));
        });
    }

    [Fact]
    public async Task Plans()
    {
        var blobs = await Blobs.Value;
        var inputs = blobs["input"].Select(blob => DemandFormat.Read("input", blob)).ToList();
        var plans = blobs["result"].SelectMany(blob => ResultFormat.ReadAll("result", blob).Plans).ToList();

        await Campaign.RequireAsync(mutator =>
            new PlanFormat(100).Read(mutator.Bytes(mutator.Pick(plans).ToArray()), mutator.Pick(inputs), cell: 0, new PlanLanes())
        );
    }

    private static ReadOnlyMemory<byte> Resealed(string kind, byte[] blob, Mutator mutator)
    {
        var frame = new Frame(kind, new Frame(kind, int.MaxValue).VersionOf("blob", blob));
        var payload = frame.Open("blob", blob).ToArray();
        var writer = Frame.Begin(payload.Length);
        writer.Values<byte>(
            payload is [(byte)'{', ..] ? Encoding.UTF8.GetBytes(mutator.Text(Encoding.UTF8.GetString(payload))) : mutator.Bytes(payload)
        );
        frame.End(writer).Values<byte>(blob.AsSpan(frame.LengthOf("blob", blob)));
        return writer.Written;
    }

    /// <summary>A night and a correction of it, beside the first release's store. Only their ids and times differ from run to run.</summary>
    private static async Task<ILookup<string, byte[]>> WriteStoreAsync()
    {
        using var scratch = new ScratchFolder();
        await using (var client = EmbeddedSilo.CreateClient(scratch.Root))
        {
            var input = Seeds.Clean with { ProductTable = Seeds.Source("product,weight\ntea,2\njam,1\n") };
            await client.WaitAsync((await client.SubmitAsync(new(input) { Scorecard = "night" })).Id);
            var correction = await client.Scorecards.CorrectAsync(
                "night",
                new() { Actuals = Seeds.Source("product,period,locale,actual\ntea,2025-01-06,A,70\n") }
            );
            await client.WaitAsync(correction.Id);
        }

        return new[] { scratch.Root, Repository.PathOf("tests", "Engine.Tests", "Fixtures", "format-1", "store") }
            .SelectMany(store => Directory.GetFiles(store, "*", SearchOption.AllDirectories).OrderBy(file => new FileInfo(file).Length))
            .Select(File.ReadAllBytes)
            .Where(blob => blob.AsSpan().StartsWith("GOTEVAL "u8))
            .ToLookup(blob => Encoding.ASCII.GetString(blob, 0, Frame.HeaderSize).Split(' ')[1]);
    }
}
