using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A row for each draw from a forecast's distribution, as scoringutils takes them.</summary>
internal sealed class SampleRows(int id) : ForecastRows(id)
{
    public const string Note = "has a row for each sample, and their mean is the forecast.";

    public static SampleRows? Recognise(Table table, ColumnFinder columns)
    {
        // A column called "sample" may as well say whether a row is in or out of it, and only fable's ".rep" is surely no sales rep.
        var named = columns
            .Named("sampleid", "drawid", "trajectory")
            .Concat(columns.Named("sample", "draw", "simulation", "replicate").Where(i => table.ContentOf(i) == ColumnContent.Numbers))
            .Concat(columns.Named("rep").Where(i => table.Header[i] == ".rep"));
        if (named.ToList() is not [var id])
        {
            return null;
        }

        columns.Take("sample", [id]);
        return new SampleRows(id);
    }

    public override RowKind Judge(Table table, int period) => Keep(RowKind.Sample, table);

    public override void Finish(FileReading file)
    {
        if (HasSeveralSamples)
        {
            file.Note(Note);
        }
    }
}
