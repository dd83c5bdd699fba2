namespace GotEval.Contracts;

/// <summary>One model's forecasts at one horizon.</summary>
/// <param name="Model">The model's name, or empty when the forecasts name none.</param>
/// <param name="Horizon">The horizon, or empty when the forecasts name none.</param>
[GenerateSerializer, Immutable]
public readonly record struct Series(string Model, string Horizon)
{
    /// <summary>Orders by model, then by horizon as a number.</summary>
    public static IComparer<Series> Order { get; } =
        Comparer<Series>.Create(
            (a, b) => string.CompareOrdinal(a.Model, b.Model) is var order and not 0 ? order : LabelOrder.Compare(a.Horizon, b.Horizon)
        );

    /// <summary>A null model or horizon stands for any.</summary>
    internal bool Matches(string? model, string? horizon) => (model ?? Model) == Model && (horizon ?? Horizon) == Horizon;
}
