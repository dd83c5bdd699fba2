using GotEval.Scoring.Demand;

namespace GotEval.Scoring.Measuring;

/// <summary>Works out a measure for several scored cells together. A cell's figures must not depend on which others those are.</summary>
internal interface IBatchStep
{
    /// <summary>Takes what it needs of a cell, whose figures it fills in now or later.</summary>
    void Add(CellDemand demand, Memory<double> figures);

    /// <summary>Fills in all that are still owed.</summary>
    void Finish();
}
