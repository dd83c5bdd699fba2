using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>How models fared against each other on one part of a run, such as a horizon or a group of products.</summary>
/// <remarks>
/// Cells are summed by <see cref="Cohort"/>, and most runs have few of those. Where gaps give nearly every cell its own, they are kept
/// until they outgrow a sum for each pair of models, and later cells are summed by pair. So the size follows the smaller of the two.
/// Models are known by their index.
/// </remarks>
/// <param name="models">The number of models.</param>
/// <param name="room">How many sums it may keep before it turns to pairs.</param>
internal sealed class Arena(int models, long room)
{
    private readonly Dictionary<Member[], Cohort> _byMembers = new(new SameMembers());
    private readonly List<Cohort> _cohorts = [];
    private readonly SideSums[] _own = new SideSums[models];
    private readonly long[] _scoredCells = new long[models];
    private Member[] _members = [];
    private long _kept;
    private bool _hasPairs;

    /// <summary>The actual demand that any model forecast.</summary>
    public double Demand { get; private set; }

    /// <summary>The products, periods and horizons that any model scored.</summary>
    public long ScoredByAny { get; private set; }

    /// <summary>A view of several parts, to which nothing may be added.</summary>
    public static Arena Join(int models, IEnumerable<Arena> parts)
    {
        var all = new Arena(models, 0);
        foreach (var part in parts)
        {
            (all.Demand, all.ScoredByAny) = (all.Demand + part.Demand, all.ScoredByAny + part.ScoredByAny);
            all._cohorts.AddRange(part._cohorts);
            all._hasPairs |= part._hasPairs;
            for (var model = 0; model < models; model++)
            {
                all._own[model] += part._own[model];
                all._scoredCells[model] += part._scoredCells[model];
            }
        }

        return all;
    }

    /// <summary>A model's sums over all its own cells.</summary>
    public PairSums OwnOf(int model) => new(_scoredCells[model], _own[model], _own[model]);

    /// <summary>Takes in one product, period and horizon.</summary>
    /// <param name="entrants">The models that forecast it, in order, if it has actuals.</param>
    /// <param name="demand">Its actual demand.</param>
    /// <param name="place">Where it is summed for the intervals.</param>
    public void Add(ReadOnlySpan<Entrant> entrants, double demand, Place place)
    {
        var isScored = false;
        foreach (ref readonly var entrant in entrants)
        {
            _own[entrant.Model] += entrant.Sums;
            _scoredCells[entrant.Model] += entrant.IsScored ? 1 : 0;
            isScored |= entrant.IsScored;
        }

        (Demand, ScoredByAny) = (Demand + demand, ScoredByAny + (isScored ? 1 : 0));
        if (_kept <= room || entrants.Length <= 2)
        {
            AddToCohort(entrants, place);
            return;
        }

        _hasPairs = true;
        for (var first = 0; first < entrants.Length; first++)
        {
            foreach (ref readonly var second in entrants[(first + 1)..])
            {
                AddToCohort([entrants[first], second], place);
            }
        }
    }

    /// <summary>What two different models have in common, in order of period or of block.</summary>
    public PairSums[] Between(int model, int rival, Resampled by)
    {
        var sums = new Dictionary<int, PairSums>();
        foreach (var (cohort, ours, theirs) in CohortsOf(model, rival))
        {
            cohort.AddTo(sums, ours, theirs, by);
        }

        return [.. sums.OrderBy(bin => bin.Key).Select(bin => bin.Value)];
    }

    /// <summary>What each model has in common with each later one, in the row of the first and the column of the second.</summary>
    public PairSums[][] BetweenAll()
    {
        PairSums[][] all = [.. Enumerable.Range(0, models).Select(_ => new PairSums[models])];
        foreach (var cohort in _cohorts)
        {
            var totals = cohort.Totals();
            for (var ours = 0; ours < totals.Length; ours++)
            {
                for (var theirs = ours + 1; theirs < totals.Length; theirs++)
                {
                    all[cohort.Members[ours].Model][cohort.Members[theirs].Model] += cohort.Between(ours, theirs, cohort.Cells, totals);
                }
            }
        }

        return all;
    }

    /// <summary>Several models, each as the model of a pair, on the cells that they all have in common. Null where that is not known.</summary>
    public PairSums[]? SharedBy(List<int> some)
    {
        if (some is [var only])
        {
            return [OwnOf(only)];
        }

        var shared = new PairSums[some.Count];
        foreach (var cohort in _cohorts)
        {
            var members = some.ConvertAll(cohort.IndexOf);
            if (members.TrueForAll(member => member >= 0 && cohort.Members[member].Locales == cohort.Members[members[0]].Locales))
            {
                var (totals, rival) = (cohort.Totals(), members.MinBy(member => cohort.Members[member].IsScored));
                foreach (var (index, member) in members.Index())
                {
                    shared[index] += cohort.Between(member, rival, cohort.Cells, totals);
                }
            }
        }

        return _hasPairs && some.Count > 2 ? null : shared;
    }

    /// <summary>The cells that two models scored on different locales, which are in no sum, and the first of them.</summary>
    public (long Count, CellKey First) MismatchesOf(int model, int rival)
    {
        var found = CohortsOf(model, rival).Where(one => one.Cohort.Mismatch(one.Ours, one.Theirs)).Select(one => one.Cohort).ToList();
        return (found.Sum(cohort => cohort.Cells), found.FirstOrDefault()?.First ?? default);
    }

    /// <summary>Whether a model scored some cell on other locales than any other model did.</summary>
    public bool HasMismatch(int model) =>
        _cohorts.Exists(cohort =>
            cohort.IndexOf(model) is >= 0 and var ours
            && Enumerable.Range(0, cohort.Members.Length).Any(theirs => cohort.Mismatch(ours, theirs))
        );

    private IEnumerable<(Cohort Cohort, int Ours, int Theirs)> CohortsOf(int model, int rival) =>
        _cohorts
            .Select(cohort => (cohort, Ours: cohort.IndexOf(model), Theirs: cohort.IndexOf(rival)))
            .Where(one => one.Ours >= 0 && one.Theirs >= 0);

    private void AddToCohort(ReadOnlySpan<Entrant> entrants, Place place)
    {
        if (entrants.Length < 2)
        {
            return;
        }

        Array.Resize(ref _members, entrants.Length);
        for (var member = 0; member < entrants.Length; member++)
        {
            var alike = 0;
            while (!entrants[alike].Locales.Equals(entrants[member].Locales))
            {
                alike++;
            }

            _members[member] = new(entrants[member].Model, alike, entrants[member].IsScored);
        }

        if (!_byMembers.TryGetValue(_members, out var cohort))
        {
            Member[] members = [.. _members];
            _cohorts.Add(_byMembers[members] = cohort = new Cohort(members, entrants[0].Key));
        }

        _kept += cohort.Add(entrants, place);
    }

    private sealed class SameMembers : IEqualityComparer<Member[]>
    {
        public bool Equals(Member[]? x, Member[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(Member[] members) => members.Aggregate(0, HashCode.Combine);
    }
}

/// <summary>One model's cell that has actuals.</summary>
internal readonly record struct Entrant(int Model, CellKey Key, SideSums Sums, (double, double) Locales)
{
    public bool IsScored => Sums.Actual > 0;
}

/// <summary>A cell's period, counted in order of time, and its block of products.</summary>
internal readonly record struct Place(int Period, int Block);
