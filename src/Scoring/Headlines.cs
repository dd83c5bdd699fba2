using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring;

/// <summary>The distance that a run's solver computes, whichever that is.</summary>
internal static class Headlines
{
    extension(CellScore cell)
    {
        public double? Headline => cell.Got ?? cell.Sinkhorn ?? cell.Emd;
    }

    extension(ScoreLine line)
    {
        public double? Headline => line.Figures[Got.Name] ?? line.Figures[Sinkhorn.Name] ?? line.Figures[Emd.Name];
    }

    extension(Aggregate row)
    {
        public double? Headline => row.GotWeighted ?? row.SinkhornWeighted ?? row.EmdWeighted;
    }
}
