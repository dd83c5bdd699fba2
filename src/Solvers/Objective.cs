namespace GotEval.Solvers;

/// <summary>What a solver minimises over plans P, with C the costs divided by the cost scale.</summary>
public enum Objective
{
    /// <summary>⟨P, C⟩ − (1/λ) Σ P(1 − P). Its distance is the GOT distance.</summary>
    Gini,

    /// <summary>⟨P, C⟩. Its distance is the earth mover's distance.</summary>
    Linear,

    /// <summary>⟨P, C⟩ + (1/λ) Σ P log P. Its distance is the Sinkhorn distance.</summary>
    Entropy,
}
