namespace GotEval.Contracts;

/// <summary>What became of a cell. The numbers are stored, so they never change.</summary>
public enum CellStatus
{
    /// <summary>Solved, and proved optimal.</summary>
    Scored = 0,

    /// <summary>The actuals have no rows for this product and period.</summary>
    NoActuals = 1,

    /// <summary>The actuals add up to zero.</summary>
    ZeroActual = 2,

    /// <summary>The forecast adds up to zero.</summary>
    ZeroForecast = 3,

    /// <summary>Forbidden lanes leave no way to move the forecast to the actuals.</summary>
    Infeasible = 4,

    /// <summary>The solver stopped short of its tolerance. Its last value is shown, and is not a score.</summary>
    NotConverged = 5,

    /// <summary>Scoring threw an exception on every attempt.</summary>
    Failed = 6,

    /// <summary>The forecast is unknown at every locale.</summary>
    UnknownForecast = 7,

    /// <summary>The actuals are unknown at every locale.</summary>
    UnknownActual = 8,
}
