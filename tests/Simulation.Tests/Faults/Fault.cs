namespace GotEval.Simulation.Tests;

/// <summary>What can befall one call to the store.</summary>
internal enum Fault
{
    None,

    /// <summary>It throws, and is not carried out.</summary>
    Fail,

    /// <summary>It is carried out after a pause.</summary>
    Delay,

    /// <summary>It is carried out, and throws.</summary>
    LoseReply,

    /// <summary>It is carried out twice with a pause between, and gets the second reply, as when the SDK retries.</summary>
    Repeat,

    /// <summary>It throws, and is carried out later, as when a request times out on its way.</summary>
    ArriveLate,

    /// <summary>Its process stands still for so long that its leases lapse, and then goes on.</summary>
    Freeze,

    /// <summary>Its process or silo ends just before it.</summary>
    DieBefore,

    /// <summary>Its process or silo ends just after it.</summary>
    DieAfter,
}
