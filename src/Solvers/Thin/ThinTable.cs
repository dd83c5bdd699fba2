using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// A problem as seen from the side that has mass in fewer locales. Those locales are its hubs, and every locale of the other side is
/// a spoke. Each hub's costs lie in one padded run, which is a row of the shared table wherever one will do.
/// </summary>
internal sealed class ThinTable
{
    private double[] _values = [];
    private AlignedValues _copy;
    private Buffer<int> _starts;
    private Buffer<int> _hubLocales;
    private Buffer<long> _hubMasses;
    private Buffer<long> _spokeMasses;

    public bool HubsAreColumns { get; private set; }

    public int Hubs { get; private set; }

    public int Spokes { get; private set; }

    /// <summary>The array in which the hubs' costs lie, for loops that keep it at hand.</summary>
    public double[] Values => _values;

    /// <summary>Where each hub's costs start in <see cref="Values"/>.</summary>
    public Buffer<int> Starts => _starts;

    /// <summary>Each hub's row or column in the whole table, in rising order.</summary>
    public Buffer<int> HubLocales => _hubLocales;

    /// <summary>In <see cref="MassUnits"/>, and with exactly the total of <see cref="SpokeMasses"/>.</summary>
    public Buffer<long> HubMasses => _hubMasses;

    /// <summary>In <see cref="MassUnits"/>. A spoke whose share no plan would list has none.</summary>
    public Buffer<long> SpokeMasses => _spokeMasses;

    public ReadOnlySpan<double> SpokeShares(TransportProblem problem) => HubsAreColumns ? problem.Source : problem.Target;

    /// <summary>The share of every locale on the hubs' side.</summary>
    public ReadOnlySpan<double> HubSideShares(TransportProblem problem) => HubsAreColumns ? problem.Target : problem.Source;

    /// <summary>The start of the costs between a hub and each spoke, padded for <see cref="RowScan"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public ref double Costs(int hub) => ref _values[_starts[hub]];

    [MethodImpl(Hot.Inline)]
    public double Cost(int hub, int spoke) => _values[_starts[hub] + spoke];

    [MethodImpl(Hot.Loop)]
    public void Select(TransportProblem problem)
    {
        var costs = problem.Costs;
        HubsAreColumns = problem.TargetSupport <= problem.SourceSupport;
        (Hubs, Spokes) = HubsAreColumns ? (problem.TargetSupport, costs.Rows) : (problem.SourceSupport, costs.Columns);
        WeighHubs(HubSideShares(problem), WeighSpokes(SpokeShares(problem)));

        _starts.Reserve(Hubs);
        if (costs.Steps is not null || (HubsAreColumns && !costs.IsSymmetric))
        {
            CopyCosts(costs);
            return;
        }

        _values = costs.Values;
        for (var hub = 0; hub < Hubs; hub++)
        {
            _starts[hub] = costs.RowStart(_hubLocales[hub]);
        }
    }

    /// <summary>Returns their total.</summary>
    [MethodImpl(Hot.Loop)]
    private long WeighSpokes(ReadOnlySpan<double> shares)
    {
        _spokeMasses.Reserve(Spokes);
        var (masses, total) = (_spokeMasses, 0L);
        for (var spoke = 0; spoke < shares.Length; spoke++)
        {
            total += masses[spoke] = MassUnits.FromShare(shares[spoke]) & -(shares[spoke] > SolutionWriter.Dust ? 1L : 0);
        }

        return total;
    }

    /// <summary>The heaviest hub takes up what rounding leaves between the two sides' totals.</summary>
    [MethodImpl(Hot.Loop)]
    private void WeighHubs(ReadOnlySpan<double> shares, long total)
    {
        _hubLocales.Reserve(Hubs);
        _hubMasses.Reserve(Hubs);
        var (hub, heaviest) = (0, 0);
        for (var locale = 0; locale < shares.Length; locale++)
        {
            if (shares[locale] > 0)
            {
                _hubLocales[hub] = locale;
                total -= _hubMasses[hub] = MassUnits.FromShare(shares[locale]);
                heaviest = _hubMasses[hub] > _hubMasses[heaviest] ? hub : heaviest;
                hub++;
            }
        }

        _hubMasses[heaviest] += total;
    }

    [MethodImpl(Hot.Loop)]
    private void CopyCosts(CostMatrix costs)
    {
        var stride = RowScan.Padded(Spokes);
        if (_copy.Array is null || _copy.Length < Hubs * stride)
        {
            _copy = new AlignedValues(2 * Hubs * stride);
        }

        _values = _copy.Array;
        for (var hub = 0; hub < Hubs; hub++)
        {
            _starts[hub] = _copy.Start + (hub * stride);
            var column = _values.AsSpan(_starts[hub], stride);
            column[Spokes..].Fill(double.PositiveInfinity);
            if (costs.Steps is { } steps)
            {
                steps.WriteLanes(_hubLocales[hub], inward: HubsAreColumns, column);
                continue;
            }

            var (table, locale) = (costs.Values, _hubLocales[hub]);
            for (var row = 0; row < Spokes; row++)
            {
                column[row] = table[costs.RowStart(row) + locale];
            }
        }
    }
}
