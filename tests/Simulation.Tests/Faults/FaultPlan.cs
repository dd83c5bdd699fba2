using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;

namespace GotEval.Simulation.Tests;

/// <summary>The faults of one seed.</summary>
/// <remarks>
/// A call is known by its stage, its caller, its verb, its kind of blob and how many such came before. Its fault is a hash of that
/// and the seed, so it does not depend on how threads interleave other calls. Each seed weighs the faults in its own way, and leaves
/// some out, since a process that often fails seldom gets far enough to meet a rare case.
/// </remarks>
internal sealed class FaultPlan
{
    /// <summary>A third death might fall on the same cell, which would then rightly be given up.</summary>
    private const int MostSiloDeaths = 2;

    /// <summary>Faults pass: in each stage only so many calls of a kind can meet one, or a long step might never get through.</summary>
    private const int FaultyCalls = 12;

    private readonly int _seed;
    private readonly (Fault Fault, double Rate)[] _rates;
    private readonly ConcurrentDictionary<string, int> _calls = [];
    private readonly ConcurrentQueue<(string Call, Fault Fault)> _met = [];
    private int _siloDeaths;

    public FaultPlan(int seed)
    {
        var random = new Random(_seed = seed);
        double[] rates = [0, 0.01, 0.03, 0.08];
        _rates = [.. Enum.GetValues<Fault>()[1..].Select(fault => (fault, rates[random.Next(rates.Length)] * WeightOf(fault)))];
    }

    public IReadOnlyCollection<(string Call, Fault Fault)> Met => _met;

    /// <returns>The call's fault, and the length of any pause in it.</returns>
    public (Fault Fault, TimeSpan Pause) For(string stage, Actor actor, string verb, string name)
    {
        var kind = $"{stage}: {actor.Role} {verb} {name.Split('/')[0]}";
        var number = _calls.AddOrUpdate(kind, 1, (_, count) => count + 1);
        var call = $"{kind} #{number}";
        var hash = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(call), _seed);

        // Changes are fewer than reads, and are where things go wrong.
        var draw = (hash >> 32) / (double)uint.MaxValue * (verb is "read" or "list" ? 3 : 0.5);
        foreach (var (fault, rate) in number <= FaultyCalls ? _rates : [])
        {
            var isSiloDeath = actor.IsSilo && fault is Fault.DieBefore or Fault.DieAfter;
            if ((draw -= isSiloDeath ? rate / 6 : rate) < 0)
            {
                if (isSiloDeath && Interlocked.Increment(ref _siloDeaths) > MostSiloDeaths)
                {
                    break;
                }

                _met.Enqueue((call, fault));
                return (fault, TimeSpan.FromMilliseconds(1 << (int)(hash % 8)));
            }
        }

        return (Fault.None, TimeSpan.Zero);
    }

    private static double WeightOf(Fault fault) =>
        fault switch
        {
            Fault.Delay or Fault.Repeat => 2,
            Fault.DieBefore or Fault.DieAfter => 0.25,
            _ => 0.5,
        };
}
