using System.Collections.Frozen;
using GotEval.Contracts;
using GotEval.Solvers;

namespace GotEval.Scoring.Measuring;

/// <summary>Tells which distance a run's solver computes, without making a solver each time.</summary>
internal static class Objectives
{
    private static readonly FrozenDictionary<string, Objective> BySolver = TransportSolvers.Names.ToFrozenDictionary(
        name => name,
        name => TransportSolvers.Create(name).Objective
    );

    extension(ScoreSettings settings)
    {
        public Objective Objective => BySolver[settings.Solver];
    }
}
