namespace GotEval.Contracts.Scores;

/// <summary>A cell's score with its plan, which is empty where there is none.</summary>
internal sealed record CellResult(CellScore Score, PlanLanes Plan);
