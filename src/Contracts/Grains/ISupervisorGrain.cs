namespace GotEval.Contracts.Grains;

/// <summary>The one grain that keeps unfinished runs going when no client waits for them.</summary>
internal interface ISupervisorGrain : IGrainWithIntegerKey
{
    /// <summary>Revives every unfinished run now, and from then on as often as a reminder can fire: once a minute.</summary>
    Task Watch();
}
