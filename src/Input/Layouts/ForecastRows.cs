using GotEval.Contracts.Reading;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A layout with several rows for each forecast, of which some make its point forecast.</summary>
/// <param name="variant">The column that tells rows of one kind apart: a quantile's level, or a sample's id.</param>
internal abstract class ForecastRows(int variant)
{
    private readonly List<string> _sampleIds = [];
    private int _kinds;

    public int Variant => variant;

    public KindEvidence Evidence => new(_kinds, Samples, FirstSample, [.. _sampleIds]);

    /// <summary>The kinds of row that were kept, in their order.</summary>
    protected IEnumerable<RowKind> Kinds => Enum.GetValues<RowKind>().Where(kind => (_kinds & (1 << (int)kind)) != 0);

    protected bool HasPoints => (_kinds & ~(1 << (int)RowKind.Sample)) != 0;

    protected long Samples { get; private set; }

    protected long FirstSample { get; private set; }

    protected bool HasSeveralSamples => _sampleIds.Count > 1;

    /// <summary>Adds what a later piece has shown.</summary>
    public void Take(KindEvidence piece, long linesBefore)
    {
        FirstSample = Samples > 0 ? FirstSample : linesBefore + piece.FirstSample;
        (_kinds, Samples) = (_kinds | piece.Kinds, Samples + piece.Samples);
        _sampleIds.AddRange([.. piece.SampleIds.Except(_sampleIds).Take(2 - _sampleIds.Count)]);
    }

    /// <summary>The kind of the current row.</summary>
    public abstract RowKind Judge(Table table, int period);

    /// <summary>Called after the last row.</summary>
    public virtual void Finish(FileReading file) { }

    /// <summary>Whether rows of a kind, kept while they were read, turned out not to be needed.</summary>
    public virtual bool Discards(RowKind kind) => false;

    /// <summary>Counts the current row as one that is kept.</summary>
    protected RowKind Keep(RowKind kind, Table table)
    {
        _kinds |= 1 << (int)kind;
        if (kind == RowKind.Sample)
        {
            FirstSample = Samples++ == 0 ? table.Line : FirstSample;
            if (_sampleIds.Count == 0 || (_sampleIds is [var first] && !table.TextOrEmpty(variant).SequenceEqual(first)))
            {
                _sampleIds.Add(table.TextOrEmpty(variant).ToString());
            }
        }

        return kind;
    }
}
