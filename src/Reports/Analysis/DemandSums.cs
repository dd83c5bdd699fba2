using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Analysis;

/// <summary>Some products and periods of one series, added up.</summary>
/// <param name="Cost">The sum of each score times the demand that it covers.</param>
/// <param name="Scored">The actual demand that has a score.</param>
/// <param name="Demand">All actual demand.</param>
/// <param name="Lacks">Why some have no score.</param>
internal readonly record struct DemandSums(double Cost, double Scored, double Demand, Lack Lacks)
{
    public double? Score => Scored > 0 ? Cost / Scored : null;

    public double? Coverage => Demand > 0 ? Scored / Demand : null;

    public double Unscored => Demand - Scored;

    public static DemandSums operator +(DemandSums a, DemandSums b) =>
        new(a.Cost + b.Cost, a.Scored + b.Scored, a.Demand + b.Demand, a.Lacks | b.Lacks);

    public static DemandSums Of(in ProductOutcome outcome) =>
        new(outcome.Score * outcome.Scored, outcome.Scored, outcome.Demand, LackOf(outcome));

    private static Lack LackOf(in ProductOutcome outcome) =>
        outcome.Status switch
        {
            CellStatus.NoActuals => Lack.NoActuals,
            CellStatus.UnknownActual => Lack.UnknownActuals,
            CellStatus.ZeroActual => Lack.ZeroActuals,
            _ when outcome.Demand <= outcome.Scored => Lack.None,
            null => Lack.NoForecast,
            CellStatus.ZeroForecast => Lack.ZeroForecast,
            CellStatus.Scored or CellStatus.UnknownForecast => Lack.UnknownForecast,
            CellStatus.Infeasible => Lack.Infeasible,
            _ => Lack.Unsolved,
        };
}

/// <summary>Why there is no score.</summary>
[Flags]
internal enum Lack
{
    None = 0,
    NoForecast = 1,
    ZeroForecast = 2,
    UnknownForecast = 4,
    Infeasible = 8,
    Unsolved = 16,
    NoActuals = 32,
    ZeroActuals = 64,
    UnknownActuals = 128,

    /// <summary>The reasons for which there is no demand to score.</summary>
    OfDemand = NoActuals | ZeroActuals | UnknownActuals,
}
