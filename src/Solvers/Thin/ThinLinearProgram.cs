using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ over the plans of a <see cref="ThinTable"/>. Its dual has one free variable for each hub: maximise
/// Σⱼ νⱼvⱼ + Σᵢ μᵢ minⱼ(Mᵢⱼ − vⱼ). <see cref="HubPaths"/> solves it for each level of a <see cref="SpokePyramid"/>, coarsest first,
/// and a level that starts from the last one's v has few spokes left to move.
/// </summary>
internal sealed class ThinLinearProgram
{
    /// <summary>Far more paths for each spoke and hub than a problem needs. The limit only makes sure that a solve ends.</summary>
    private const int PathsPerNode = 20;

    private readonly SpokePyramid _pyramid = new();
    private readonly Assignment _assignment = new();
    private readonly HubPaths _paths = new();
    private Buffer<double> _potentials;

    /// <summary>v.</summary>
    public Buffer<double> Potentials => _potentials;

    /// <summary>The prices at <see cref="Potentials"/>.</summary>
    public SpokePrices Prices { get; } = new();

    public double Value { get; private set; }

    public double LargestPotential { get; private set; }

    /// <summary>Reduced costs up to this size are rounding, and count as zero.</summary>
    public double Noise => NetworkSimplex.RelativeNoise * LargestPotential;

    /// <summary>The largest share among the spokes that the plan splits between hubs.</summary>
    public double LargestSplitShare { get; private set; }

    /// <summary>Whether a plan was found, and proved optimal over all lanes.</summary>
    [MethodImpl(Hot.Loop)]
    public bool TrySolve(ThinTable table, CancellationToken cancellationToken)
    {
        _potentials.Reset(table.Hubs);
        _pyramid.Build(table);
        var balanced = false;
        for (var level = _pyramid.Levels - 1; level >= 0; level--)
        {
            // Forbidden lanes may leave a sketch without a plan. Its potentials are still a start.
            var loads = _pyramid[level];
            Prices.Find(table, _potentials);
            balanced =
                _assignment.TryStart(table, loads, Prices)
                && _paths.TryBalance(table, _assignment, _potentials, PathsPerNode * (loads.Length + table.Hubs), cancellationToken);
        }

        return balanced && IsOptimal(table);
    }

    /// <summary>Measures the plan, and checks that each hub serves its mass, and every spoke at its lowest price.</summary>
    [MethodImpl(Hot.Loop)]
    private bool IsOptimal(ThinTable table)
    {
        Prices.Find(table, _potentials);
        var (best, masses) = (Prices.Best, table.SpokeMasses);
        var (value, largest, overpaid, split) = (0.0, 0.0, 0.0, 0L);
        for (var hub = 0; hub < table.Hubs; hub++)
        {
            var spokes = _assignment.Spokes(hub);
            var flows = _assignment.Flows(hub);
            var costs = _assignment.Costs(hub);
            var (potential, unserved) = (_potentials[hub], table.HubMasses[hub]);
            largest = double.MaxNative(largest, Math.Abs(potential));
            for (var place = 0; place < spokes.Length; place++)
            {
                var (spoke, flow, price) = (spokes[place], flows[place], costs[place] - potential);
                unserved -= flow;
                value += MassUnits.ToShare(flow) * costs[place];
                largest = double.MaxNative(largest, price);
                overpaid = double.MaxNative(overpaid, price - best[spoke]);
                if (flow < masses[spoke])
                {
                    split = Math.Max(split, masses[spoke]);
                }
            }

            if (unserved != 0)
            {
                return false;
            }
        }

        (Value, LargestPotential, LargestSplitShare) = (value, largest, MassUnits.ToShare(split));
        return overpaid <= Noise;
    }
}
