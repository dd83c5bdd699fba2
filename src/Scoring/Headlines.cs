using GotEval.Contracts;

namespace GotEval.Scoring;

/// <summary>The distance that a run's solver computes, whichever that is.</summary>
internal static class Headlines
{
    extension(CellScore cell)
    {
        public double? Headline => cell.Got ?? cell.Sinkhorn ?? cell.Emd;
    }

    extension(Aggregate row)
    {
        public double? Headline => row.GotWeighted ?? row.SinkhornWeighted ?? row.EmdWeighted;
    }
}
