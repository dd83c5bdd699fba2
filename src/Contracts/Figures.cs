namespace GotEval.Contracts;

/// <summary>Numbers by name, so that a record can carry any measure's figures. NaN stands for one that is not defined.</summary>
/// <remarks>The rows of a table share one array of names, and may share one of values.</remarks>
[GenerateSerializer, Immutable]
internal readonly struct Figures(string[] names, ReadOnlyMemory<double> values) : IEquatable<Figures>
{
    [Id(0)]
    private readonly string[]? _names = names;

    [Id(1)]
    private readonly ReadOnlyMemory<double> _values = values;

    public string[] Names => _names ?? [];

    public ReadOnlySpan<double> Values => _values.Span;

    public double? this[string name] => IndexOf(name) is var index and >= 0 && Values[index] is var value and not double.NaN ? value : null;

    public bool Has(string name) => IndexOf(name) >= 0;

    public Figures With(string name, double? value)
    {
        var index = IndexOf(name);
        double[] changed = index < 0 ? [.. Values, 0] : [.. Values];
        changed[index < 0 ? ^1 : index] = value ?? double.NaN;
        return new Figures(index < 0 ? [.. Names, name] : Names, changed);
    }

    /// <summary>For a figure that reads as zero where it is absent, so that setting it to zero changes nothing.</summary>
    public Figures WithAmount(string name, double value) => (this[name] ?? 0) == value ? this : With(name, value);

    public bool Equals(Figures other) => IsWithin(other) && other.IsWithin(this);

    public override bool Equals(object? obj) => obj is Figures other && Equals(other);

    public override int GetHashCode()
    {
        var hash = 0;
        for (var index = 0; index < Names.Length; index++)
        {
            hash ^= double.IsNaN(Values[index]) ? 0 : HashCode.Combine(Names[index], Values[index]);
        }

        return hash;
    }

    private bool IsWithin(Figures other)
    {
        foreach (var name in Names)
        {
            if (this[name] != other[name])
            {
                return false;
            }
        }

        return true;
    }

    private int IndexOf(string name)
    {
        var all = Names;

        // Names are nearly always the same interned strings, so this pass spares comparing their letters.
        for (var index = 0; index < all.Length; index++)
        {
            if (ReferenceEquals(all[index], name))
            {
                return index;
            }
        }

        return all.AsSpan().IndexOf(name);
    }
}
