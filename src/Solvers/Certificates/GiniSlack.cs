using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The Gini objective's duality gap, lane by lane. With z = (u + v − M)/γ, a lane that carries P adds
/// γ[(P − max(0, z))²/2 + P·max(0, −z)], which is zero exactly when P = max(0, z).
/// </summary>
internal static class GiniSlack
{
    /// <summary>The sum over the listed lanes. It is the sum over all lanes when pricing has shown z ≤ 0 on the rest.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Of(LaneList lanes, Buffer<double> potentials, double curvature)
    {
        var (from, to, costs, shares) = (lanes.From, lanes.To, lanes.Costs, lanes.Shares);
        var (total, inverse) = (0.0, 1 / curvature);
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            var wanted = (potentials[to[lane]] - potentials[from[lane]] - costs[lane]) * inverse;
            var (share, positive) = (double.MaxNative(shares[lane], 0), double.MaxNative(wanted, 0));
            total += ((share - positive) * (share - positive) / 2) + (share * (positive - wanted));
        }

        return total * curvature;
    }
}
