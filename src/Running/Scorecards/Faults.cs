using GotEval.Contracts;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Scorecards;

/// <summary>The periods that an alert has found wrong and nobody has accepted. They must not set what is usual, or an outage would.</summary>
internal sealed class Faults(IEnumerable<StandingAlert> standing)
{
    /// <summary>So many in a row are a lasting change.</summary>
    private const int Lasting = 12;

    private readonly HashSet<(AlertKind, Period, Series?)> _known =
    [
        .. standing.Where(one => !one.IsDismissed).SelectMany(one => one.Findings).Select(finding => finding.Key),
    ];

    private readonly HashSet<(AlertKind, Period, Series?)> _accepted =
    [
        .. standing.Where(one => one.IsDismissed).SelectMany(one => one.Findings).Select(finding => finding.Key),
    ];

    public void Add(IEnumerable<Finding> findings) => _known.UnionWith(findings.Select(finding => finding.Key).Except(_accepted));

    /// <summary>A past without the faults that it ends in. Earlier ones stay, since they may be a weekly pattern.</summary>
    public List<T> Without<T>(AlertKind kind, Series? series, IEnumerable<T> past, Func<T, Period> periodOf)
    {
        var all = past.ToList();
        var sound = 1 + all.FindLastIndex(one => !_known.Contains((kind, periodOf(one), series)));
        return all.Count - sound < Lasting ? all[..sound] : all;
    }
}
