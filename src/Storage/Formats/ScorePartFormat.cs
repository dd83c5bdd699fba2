using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>A scorecard's own copy of some scores: a result's table, without plans or fingerprints.</summary>
internal static class ScorePartFormat
{
    private static readonly Frame Frame = new("scores", 1);

    public static ReadOnlyMemory<byte> Write(ScorePart part)
    {
        var scores = part.Scores;
        var writer = Frame.Begin(150 * scores.Count);
        var labels = new LabelWriter(writer);
        writer.Text(scores.Keys[0].Period.Label);
        writer.Count(scores.Names.Length);
        Array.ForEach(scores.Names, writer.Text);
        writer.Count(scores.Count);
        for (var cell = 0; cell < scores.Count; cell++)
        {
            labels.Write(scores.Keys[cell].Series);
            labels.Write(scores.Keys[cell].Product);
            writer.Text(scores.Reasons[cell] ?? "");
            writer.Value((byte)scores.Statuses[cell]);
            writer.Count(part.Holders[cell]);
        }

        ResultFormat.WriteFigures(writer, scores);
        return Frame.End(writer).Written;
    }

    public static ScorePart Read(string name, ReadOnlyMemory<byte> blob) => Frame.Read<ScorePart>(name, blob, reader =>
        {
            var (labels, period) = (new LabelReader(), new Period(reader.Text()));
            var scores = ScoreTable.Empty(ResultFormat.ReadNames(ref reader), reader.Items());
            var holders = new int[scores.Count];
            for (var cell = 0; cell < scores.Count; cell++)
            {
                scores.Keys[cell] = new CellKey(labels.ReadSeries(ref reader), labels.Read(ref reader), period);
                scores.Reasons[cell] = reader.Text() is { Length: > 0 } reason ? reason : null;
                scores.Statuses[cell] = (CellStatus)reader.Value<byte>();
                holders[cell] = reader.Count();
            }

            ResultFormat.ReadFigures(ref reader, scores);
            return new(scores, holders);
        });
}
