using GotEval.Input.Layouts;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>What many values of one file share, as it is written there. Each value then needs only its product and locale.</summary>
/// <param name="Periods">The file's periods.</param>
/// <param name="Period">The period's index among them.</param>
/// <param name="Cutoff">The cutoff's index among them, or -1.</param>
/// <param name="Model">The model, or null when the file gives none.</param>
/// <param name="Horizon">The horizon, or null when the file gives none.</param>
/// <param name="Values">The column that holds the values.</param>
internal sealed record Slice(PeriodColumn Periods, int Period, int Cutoff, string? Model, string? Horizon, ValueColumn Values)
{
    public RowKind Kind { get; init; }

    /// <summary>The level of a quantile or the id of a sample, and empty for any other kind.</summary>
    public string Variant { get; init; } = "";

    /// <summary>When its values were published, if the file says.</summary>
    public DateTime? Published { get; init; }

    /// <summary>Whether its values turned out, once its file was read, not to count.</summary>
    public bool IsDiscarded { get; init; }

    /// <summary>The period's label, once the calendar has given it.</summary>
    public string Label => Periods.Labels[Period];

    public string? CutoffLabel => Cutoff < 0 ? null : Periods.Labels[Cutoff];

    public FileReading File => Periods.File;

    public bool IsActual => Values.IsActual;
}
