namespace GotEval.Solvers.Tests;

/// <summary>Seeded random problems of every awkward kind that we know of.</summary>
internal static class Families
{
    private static readonly Dictionary<string, Func<Draw, Case>> Makers = new()
    {
        ["ordinary"] = draw => new(draw.Plane(), draw.Masses(), draw.Masses()),
        ["on a sphere"] = draw => draw.Forecast(draw.Sphere(), draw.Masses(), error: 0.3),
        ["perfect forecast"] = draw => draw.Forecast(draw.AnyCosts(), draw.AnyMasses(), error: 0),
        ["proportional forecast"] = draw => Proportional(draw.AnyCosts(), draw.AnyMasses(), draw.Decades(-3, 3)),
        ["near-perfect forecast"] = draw => draw.Forecast(draw.AnyCosts(), draw.AnyMasses(), draw.Decades(-15, -2)),
        ["single locale"] = draw => new(CostMatrix.FromValues(1, 1, [draw.Pick(0, 7.5)]), [draw.Decades(-9, 9)], [draw.Decades(-9, 9)]),
        ["all in one locale"] = draw => new(draw.AnyCosts(), draw.Pick(draw.Spike(), draw.Masses()), draw.Spike()),
        ["masses 12 orders apart"] = draw => new(draw.AnyCosts(), draw.Spread(12), draw.Spread(12)),
        ["masses 60 orders apart"] = draw => new(draw.AnyCosts(), draw.Spread(60), draw.Spread(60)),
        ["mostly-zero actuals"] = draw => new(draw.AnyCosts(), draw.AnyMasses(), draw.Sparse()),
        ["shared points"] = draw => new(draw.SharedPoints(), draw.AnyMasses(), draw.AnyMasses()),
        ["grid ties"] = draw => draw.Shuffled(draw.Grid(), draw.Counts()),
        ["on a line"] = draw => new(draw.Line().Pow(draw.Pick(0.5, 1, 2)), draw.AnyMasses(), draw.AnyMasses()),
        ["asymmetric costs"] = draw => new(draw.Table((i, j) => i == j ? 0 : draw.Uniform()), draw.AnyMasses(), draw.AnyMasses()),
        ["almost a metric"] = draw => new(draw.Dented(draw.Plane()), draw.AnyMasses(), draw.AnyMasses()),
        ["non-zero diagonal"] = draw => new(draw.Table((_, _) => draw.Uniform()), draw.AnyMasses(), draw.AnyMasses()),
        ["all-zero costs"] = draw => new(draw.Table((_, _) => 0), draw.AnyMasses(), draw.AnyMasses()),
        ["rectangular"] = Rectangular,
        ["forbidden lanes"] = draw => new(draw.Forbid(draw.AnyCosts(), 0.4 * draw.Uniform()), draw.AnyMasses(), draw.AnyMasses()),
        ["sparse lanes"] = draw => Routed(draw, nudge: 0),
        ["barely feasible or not"] = draw => Routed(draw, draw.Pick(-1, 1) * draw.Decades(-16, -6)),
        ["any cost unit"] = draw => new(draw.InUnit(draw.AnyCosts(), draw.Decades(-100, 100)), draw.AnyMasses(), draw.AnyMasses()),
        ["any quantity unit"] = draw =>
            Proportional(draw.AnyCosts(), draw.Masses(), draw.Pick(1e-300, 1e308)) with
            {
                Target = draw.Masses(),
            },
        ["kilometres at scale 1"] = draw => draw.Forecast(draw.Sphere(), draw.AnyMasses(), draw.Decades(-4, 0)) with { Scale = 1 },
        ["squared kilometres at scale 1"] = draw =>
            draw.Forecast(draw.Sphere().Pow(2), draw.AnyMasses(), draw.Decades(-4, 0)) with
            {
                Scale = 1,
            },
        ["any cost scale"] = draw => new(draw.AnyCosts(), draw.AnyMasses(), draw.AnyMasses(), draw.Decades(-8, 8)),
        ["one huge cost"] = draw =>
            new(
                draw.Table((_, _) => draw.Uniform() < 0.1 ? 1e6 : draw.Uniform()),
                draw.AnyMasses(),
                draw.AnyMasses(),
                draw.Pick<double?>(1, null)
            ),
    };

    public static IEnumerable<string> Names => Makers.Keys;

    public static IReadOnlyList<double> Lambdas { get; } = [0.01, 0.1, 1, 5, 50, 1000, 10_000];

    /// <summary>Successive seeds take each of <see cref="Lambdas"/> in turn.</summary>
    public static TransportProblem Make(string family, int seed, int maxSize) => Make(family, seed, Lambdas[seed % Lambdas.Count], maxSize);

    public static TransportProblem Make(string family, int seed, double lambda, int maxSize)
    {
        var made = Makers[family](new Draw(seed, maxSize));
        return new TransportProblem(made.Costs, made.Source, made.Target, lambda, made.Scale);
    }

    /// <summary>A problem of the family in which the target, or for an odd seed the source, keeps only a few of its locales.</summary>
    public static TransportProblem MakeThin(string family, int seed, int maxSize)
    {
        var draw = new Draw(seed, maxSize);
        var made = Makers[family](draw);
        made = seed % 2 == 0 ? made with { Target = draw.FewOf(made.Target) } : made with { Source = draw.FewOf(made.Source) };
        return new TransportProblem(made.Costs, made.Source, made.Target, Lambdas[seed % Lambdas.Count], made.Scale);
    }

    private static Case Proportional(CostMatrix costs, double[] actual, double factor) =>
        new(costs, [.. actual.Select(units => units * factor)], actual);

    private static Case Rectangular(Draw draw)
    {
        var other = draw.Resized();
        double[] costs = [.. Enumerable.Range(0, draw.Size * other.Size).Select(_ => draw.Uniform())];
        return new(CostMatrix.FromValues(draw.Size, other.Size, costs), draw.AnyMasses(), other.AnyMasses());
    }

    /// <summary>
    /// Marginals of a plan on a few lanes, so feasible on paper until one source is nudged. The lanes often form islands.
    /// </summary>
    private static Case Routed(Draw draw, double nudge)
    {
        var costs = draw.Forbid(draw.AnyCosts(), 1 - (2.5 * draw.Uniform() / draw.Size));
        var (source, target) = (new double[draw.Size], new double[draw.Size]);
        for (var from = 0; from < draw.Size; from++)
        {
            for (var to = 0; to < draw.Size; to++)
            {
                var units = double.IsFinite(costs[from, to]) && (from == to || draw.Uniform() < 0.5) ? draw.Decades(-3, 0) : 0;
                source[from] += units;
                target[to] += units;
            }
        }

        source[0] *= 1 + nudge;
        return new(costs, source, target);
    }
}

internal sealed record Case(CostMatrix Costs, double[] Source, double[] Target, double? Scale = null);
