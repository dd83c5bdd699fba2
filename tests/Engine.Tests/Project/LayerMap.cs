using GotEval.Input.Periods;
using GotEval.Reports.Markup;

namespace GotEval.Engine.Tests;

/// <summary>One file of the folder Layers: parts in layers, top first, and the reasons for each reach past the next layer.</summary>
/// <remarks>
/// A line lists one layer's parts. A line such as <c>A B -> C D: reason</c> lets A and B reach down to C and D, and <c>any</c> stands for
/// all above. A reach to another project names one of its folders, or all of them as <c>Project.*</c>.
/// </remarks>
internal sealed class LayerMap
{
    private readonly Dictionary<string, int> _depths = [];
    private readonly List<(string From, string To)> _reaches = [];

    public LayerMap(string text)
    {
        foreach (var (index, line) in text.Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0).Index())
        {
            if (line.Split(':', 2) is [var edge, { Length: > 10 }] && edge.Split("->") is [var from, var to])
            {
                _reaches.AddRange(Words(from).SelectMany(_ => Words(to), (one, other) => (one, other)));
            }
            else
            {
                Array.ForEach(Words(line), part => _depths.Add(part, index));
            }
        }

        Layers = [.. _depths.Values.Distinct().Order()];
    }

    public IEnumerable<string> Parts => _depths.Keys;

    private List<int> Layers { get; }

    public static LayerMap Read(string name) =>
        new(File.ReadAllText(Repository.PathOf("tests", "Engine.Tests", "Project", "Layers", $"{name}.txt")));

    /// <summary>How many layers down one part lies from another.</summary>
    public int Drop(string from, string to) => Layers.IndexOf(_depths[to]) - Layers.IndexOf(_depths[from]);

    /// <summary>Every use that breaks the rules, and every reason that is no longer needed.</summary>
    public IEnumerable<string> Faults(IEnumerable<Use> uses)
    {
        var needed = new HashSet<(string, string)>();
        foreach (var use in uses.Where(use => use.From != use.To).DistinctBy(use => (use.From, use.Target)))
        {
            var drop = Drop(use.From, use.To);
            var reasons =
                drop > 1
                    ? _reaches.FindAll(reach =>
                        (reach.From == "any" || reach.From == use.From) && (reach.To == use.Target || reach.To == $"{use.To}.*")
                    )
                    : [];
            needed.UnionWith(reasons);
            if (drop != 1 && reasons.Count == 0)
            {
                yield return $"{use.From} -> {use.Target} {(drop < 1 ? "does not point down" : "has no reason")}: {use.Example}";
            }
        }

        foreach (var (from, to) in _reaches.Except(needed))
        {
            yield return $"{from} -> {to} has a reason, and needs none";
        }
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>One part's use of another. The target is that part, or the folder of it that is used.</summary>
internal sealed record Use(string From, string To, string Target, string Example);
