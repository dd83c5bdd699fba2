using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ + (γ/2)‖P‖² as a general quadratic program, by Mehrotra's predictor-corrector interior-point method.
/// With Z = M + γP − u − v the multipliers of P ≥ 0, it follows the path on which PᵢⱼZᵢⱼ = τ down to τ = 0,
/// meeting the marginals on the way. Its search shares no code with the other solvers',
/// which makes it the check on them. An iteration is one factorisation.
/// </summary>
internal sealed class InteriorPointSolver() : IterativeSolver(SolverName, MaxLocales, defaultMaxIterations: 200)
{
    public const string SolverName = "qp";
    public const int MaxLocales = 1_000;

    private const double FractionToBoundary = 0.99;

    private readonly NormalEquations _equations = new();
    private Buffer<Lane> _state;
    private Buffer<double> _residuals;
    private Buffer<double> _potentialSteps;

    protected override (bool Converged, int Iterations) Iterate(int maxIterations, CancellationToken cancellationToken)
    {
        Start();
        var iterations = 0;
        while (!IsProved())
        {
            cancellationToken.ThrowIfCancellationRequested();
            var complementarity = ComplementarityAfter(0);

            // Far below this, only rounding is left to improve.
            if (iterations == maxIterations || complementarity < 1e-60 * Problem.Curvature)
            {
                return (false, iterations);
            }

            Factorise();
            FindDirection(target: 0, secondOrder: 0);
            var reach = StepLength();
            var centring = Math.Pow(ComplementarityAfter(Math.Min(1, reach)) / complementarity, 3);
            FindDirection(centring * complementarity, secondOrder: Math.Min(1, reach * reach));
            Advance(Math.Min(1, FractionToBoundary * StepLength()));
            iterations++;
        }

        return (true, iterations);
    }

    private void Start()
    {
        ListProductPlan();
        _state.Reset(Lanes.Count);
        _residuals.Reserve(Table.Nodes);
        _potentialSteps.Reserve(Table.Nodes);
        var offset = Problem.Costs.LargestFinite + Problem.Curvature;
        Potentials.First(Table.Rows).Fill(offset);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            Lanes.Shares[lane] = 1.0 / Table.Nodes;
            _state[lane].Multiplier = Lanes.Costs[lane] + (Problem.Curvature * Lanes.Shares[lane]) + offset;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Factorise()
    {
        _equations.Clear(Table.Nodes);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            _state[lane].Conductance = 1 / (Problem.Curvature + (_state[lane].Multiplier / Lanes.Shares[lane]));
            _equations.AddLane(Lanes.From[lane], Lanes.To[lane], _state[lane].Conductance);
        }

        _equations.Factorise();
    }

    /// <summary>The Newton direction towards PZ = target, less a fraction of the last direction's second-order term.</summary>
    [MethodImpl(Hot.Loop)]
    private void FindDirection(double target, double secondOrder)
    {
        var (from, to, shares) = (Lanes.From, Lanes.To, Lanes.Shares);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            ref var at = ref _state[lane];
            at.Pull = (target - (secondOrder * at.ShareStep * at.MultiplierStep)) / shares[lane];
            var gradient = Lanes.Costs[lane] + (Problem.Curvature * shares[lane]) + Potentials[from[lane]] - Potentials[to[lane]];
            at.ShareStep = at.Conductance * (at.Pull - gradient);
        }

        // The second round refines the first, whose factors carry a ridge.
        _potentialSteps.Reset(Table.Nodes);
        for (var round = 0; round < 2; round++)
        {
            MeetMarginals();
        }

        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            ref var at = ref _state[lane];
            at.MultiplierStep = at.Pull - (at.Multiplier * (1 + (at.ShareStep / shares[lane])));
        }
    }

    /// <summary>Changes the steps of the potentials, and with them those of the shares, so that a whole step meets the marginals.</summary>
    [MethodImpl(Hot.Loop)]
    private void MeetMarginals()
    {
        var (from, to) = (Lanes.From, Lanes.To);
        for (var node = 0; node < Table.Nodes; node++)
        {
            _residuals[node] = Table.Share(node);
        }

        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var share = Lanes.Shares[lane] + _state[lane].ShareStep;
            _residuals[from[lane]] -= share;
            _residuals[to[lane]] -= share;
        }

        _equations.Solve(_residuals.First(Table.Nodes));
        FixedOrder.AddScaled(_potentialSteps.First(Table.Nodes), 1, _residuals.First(Table.Nodes));
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            _state[lane].ShareStep += _state[lane].Conductance * (_residuals[from[lane]] + _residuals[to[lane]]);
        }
    }

    /// <summary>The step at which the first share or multiplier reaches zero.</summary>
    [MethodImpl(Hot.Loop)]
    private double StepLength()
    {
        var fall = 0.0;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            fall = Math.Max(
                fall,
                Math.Max(-_state[lane].ShareStep / Lanes.Shares[lane], -_state[lane].MultiplierStep / _state[lane].Multiplier)
            );
        }

        return 1 / fall;
    }

    /// <summary>τ after a step along the direction.</summary>
    [MethodImpl(Hot.Loop)]
    private double ComplementarityAfter(double step)
    {
        var sum = 0.0;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            sum +=
                (Lanes.Shares[lane] + (step * _state[lane].ShareStep)) * (_state[lane].Multiplier + (step * _state[lane].MultiplierStep));
        }

        return sum / Lanes.Count;
    }

    [MethodImpl(Hot.Loop)]
    private void Advance(double step)
    {
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            Lanes.Shares[lane] += step * _state[lane].ShareStep;
            _state[lane].Multiplier += step * _state[lane].MultiplierStep;
        }

        for (var node = 0; node < Table.Nodes; node++)
        {
            Potentials[node] += (node < Table.Rows ? -step : step) * _potentialSteps[node];
        }
    }

    private struct Lane
    {
        public double Multiplier;
        public double Conductance;
        public double Pull;
        public double ShareStep;
        public double MultiplierStep;
    }
}
