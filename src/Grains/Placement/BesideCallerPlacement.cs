using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace GotEval.Grains.Placement;

/// <summary>Places a grain on its caller's silo, so that its arguments and reply are never serialised.</summary>
[GenerateSerializer, Immutable]
internal sealed class BesideCallerPlacement : PlacementStrategy
{
    /// <summary>These grains hold no state, so they need not be unique, and registering each would cost two remote calls.</summary>
    public override bool IsUsingGrainDirectory => false;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class BesideCallerAttribute() : PlacementAttribute(new BesideCallerPlacement());

internal sealed class BesideCallerDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(context.LocalSilo);
}
