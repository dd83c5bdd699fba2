using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>How models fared against each other on one part of a run, such as a horizon or a group of products.</summary>
/// <remarks>Its size follows the pairs of models and the periods, and not the cells. Models are known by their index.</remarks>
internal sealed class Arena(int models)
{
    private readonly Dictionary<(int Model, int Rival), Meetings> _pairs = [];
    private readonly SideSums[] _own = new SideSums[models];
    private readonly long[] _scoredCells = new long[models];

    /// <summary>The actual demand that any model forecast.</summary>
    public double Demand { get; private set; }

    /// <summary>The products, periods and horizons that any model scored.</summary>
    public long ScoredByAny { get; private set; }

    public static Arena Join(int models, IEnumerable<Arena> parts)
    {
        var all = new Arena(models);
        foreach (var part in parts)
        {
            (all.Demand, all.ScoredByAny) = (all.Demand + part.Demand, all.ScoredByAny + part.ScoredByAny);
            for (var model = 0; model < models; model++)
            {
                all._own[model] += part._own[model];
                all._scoredCells[model] += part._scoredCells[model];
            }

            foreach (var (pair, meetings) in part._pairs)
            {
                all.MeetingsOf(pair).Add(meetings);
            }
        }

        return all;
    }

    /// <summary>A model's sums over all the cells that it scored.</summary>
    public PairSums OwnOf(int model) => new(_scoredCells[model], _own[model], _own[model]);

    /// <summary>Takes in one product, period and horizon.</summary>
    /// <param name="entrants">The models that scored it, in order.</param>
    /// <param name="demand">Its actual demand.</param>
    /// <param name="place">Where it is summed for the intervals.</param>
    public void Add(ReadOnlySpan<Entrant> entrants, double demand, Place place)
    {
        Demand += demand;
        ScoredByAny += entrants.IsEmpty ? 0 : 1;
        for (var first = 0; first < entrants.Length; first++)
        {
            ref readonly var ours = ref entrants[first];
            _own[ours.Model] += ours.Sums;
            _scoredCells[ours.Model]++;
            foreach (ref readonly var theirs in entrants[(first + 1)..])
            {
                MeetingsOf((ours.Model, theirs.Model)).Add(ours, theirs, place);
            }
        }
    }

    /// <summary>The meetings of two different models, with the first as the model.</summary>
    public Meetings Between(int model, int rival) =>
        model < rival ? _pairs.GetValueOrDefault((model, rival)) ?? new() : Between(rival, model).Swapped();

    private Meetings MeetingsOf((int, int) pair) => CollectionsMarshal.GetValueRefOrAddDefault(_pairs, pair, out _) ??= new();
}

/// <summary>One model's scored cell.</summary>
internal readonly record struct Entrant(int Model, CellKey Key, SideSums Sums, (double, double) Locales);

/// <summary>A cell's period, counted in order of time, and its block of products.</summary>
internal readonly record struct Place(int Period, int Block);
