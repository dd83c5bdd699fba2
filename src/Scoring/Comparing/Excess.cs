using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GotEval.Scoring.Comparing;

/// <summary>How much worse a product or locale is than its size and thinness explain, going by the others of its run.</summary>
/// <param name="Expected">The error that would be usual for it.</param>
/// <param name="Ratio">Its error over that. Null where the usual error is next to none.</param>
/// <param name="Strength">How far above the usual it is, in standard errors. It orders them.</param>
/// <param name="StandsOut">Whether it is much worse, and more so than chance would make any one of so many.</param>
internal readonly record struct Excess(double Expected, double? Ratio, double Strength, bool StandsOut)
{
    /// <summary>How often a run with no fault may have something named.</summary>
    public const double FalseAlarms = 0.01;

    private const double LeastRatio = 1.5;
    private const int FewestPeers = 4;
    private const int MostFitted = 2000;

    /// <summary>The scatter of one cell's error, as a logarithm. A few peers may agree more closely than that by luck.</summary>
    private const double LeastScatter = 0.5;

    /// <summary>The usual error for each unit has a part that all share, and one from chance that grows as demand thins out.</summary>
    /// <remarks>Both are fitted by medians, so that the faulty do not set the standard. Errors are compared as logarithms.</remarks>
    public static Excess[] Of(IReadOnlyList<ErrorSums> items)
    {
        var all = items.Where(item => item.Size > 0).ToList();

        // Lifting every rate a little keeps the logarithm of an exact forecast finite, and its rounding from counting.
        var lift = 0.01 * all.Sum(item => item.Error) / all.Sum(item => item.Size);
        if (all.Count < FewestPeers || !double.IsNormal(lift))
        {
            return new Excess[items.Count];
        }

        var peers = all.Where((_, index) => index % ((all.Count + MostFitted - 1) / MostFitted) == 0).ToList();
        var usualThinness = peers.Select(item => item.Chance / item.Size).Median();
        var (shared, level, _) = Enumerable
            .Range(-8, 21)
            .Select(step => FitWith(Math.Max(usualThinness, 1e-9) * Math.Pow(2, step / 2.0)))
            .MinBy(fit => fit.Misfit);
        var scatter = Math.Max(LeastScatter, 1.4826 * peers.Select(item => Math.Abs(Gap(item, shared) - level) / item.Roughness).Median());
        var bar = Normal.InvCDF(0, 1, 1 - (FalseAlarms / all.Count));
        return [.. items.Select(item => item.Size > 0 ? Judge(item) : default)];

        double Gap(ErrorSums item, double part) =>
            Math.Log(((item.Error / item.Size) + lift) / double.Hypot(part, item.Chance / item.Size));

        (double Shared, double Level, double Misfit) FitWith(double part)
        {
            var gaps = peers.ConvertAll(item => Gap(item, part));
            var middle = gaps.Median();

            // Beyond the ratio that stands out, a peer is no evidence for any shape, or the curve would bend towards a fault.
            return (part, middle, gaps.Sum(gap => Math.Min(Math.Abs(gap - middle), Math.Log(LeastRatio))));
        }

        Excess Judge(ErrorSums item)
        {
            var above = Gap(item, shared) - level;
            var expected = Math.Max(0, ((item.Error + (lift * item.Size)) * Math.Exp(-above)) - (lift * item.Size));
            var strength = above / (scatter * item.Roughness);
            return new(
                expected,
                expected > lift * item.Size ? item.Error / expected : null,
                strength,
                strength > bar && above > Math.Log(LeastRatio) && item.Error - expected > bar * bar * item.Grain
            );
        }
    }

    /// <summary>Those that stand out come first, and then the strongest.</summary>
    public (bool, double) Order => (StandsOut, Strength);
}

/// <summary>What a product or a locale adds up to over its cells.</summary>
/// <param name="Size">Its demand.</param>
/// <param name="Error">Its error.</param>
/// <param name="Chance">The error that chance alone would give it, up to a factor that all share.</param>
/// <param name="Roughness">One over the root of the number of cells that its error effectively rests on.</param>
/// <param name="Grain">The error that a single stray sale makes.</param>
internal readonly record struct ErrorSums(double Size, double Error, double Chance, double Roughness, double Grain = 0)
{
    public static double RoughnessOf(double error, double squares) => Math.Sqrt(squares) / error is > 0 and <= 1 and var share ? share : 1;
}
