namespace GotEval.Scoring.Blending;

/// <summary>One product, period and horizon to learn from.</summary>
/// <param name="models">The models that forecast it, ascending.</param>
/// <param name="shares">Each one's shares.</param>
/// <param name="actual">The actual shares.</param>
internal sealed class Example(int[] models, double[][] shares, double[] actual)
{
    public int[] Models => models;

    public double[][] Shares => shares;

    public double[] Actual => actual;

    /// <summary>G, row by row, such that wᵀGw is the energy of a mix. It is worked out when it is first needed.</summary>
    public double[]? Gram { get; set; }

    /// <summary>The places at which anything is forecast or sold.</summary>
    public int Support => Enumerable.Range(0, actual.Length).Count(place => actual[place] > 0 || shares[0][place] > 0);

    /// <summary>The example as it would be with only some models. Null if that leaves no choice.</summary>
    public Example? Among(Predicate<int> isWanted)
    {
        if (Array.TrueForAll(models, isWanted))
        {
            return this;
        }

        int[] kept = [.. Enumerable.Range(0, models.Length).Where(member => isWanted(models[member]))];
        return kept.Length < 2
            ? null
            : new Example(Array.ConvertAll(kept, member => models[member]), Array.ConvertAll(kept, member => shares[member]), actual)
            {
                Gram = Gram is { } gram ? [.. kept.SelectMany(one => kept.Select(other => gram[(one * models.Length) + other]))] : null,
            };
    }
}

/// <summary>An example, with the demand that it stands for.</summary>
internal readonly record struct Weighted(Example Example, double Demand);
