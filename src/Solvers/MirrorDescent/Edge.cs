namespace GotEval.Solvers;

/// <summary>The two nodes of a lane that is in use.</summary>
internal readonly record struct Edge(int Row, int Column);
