using System.Text.Json;
using GotEval.Contracts.Reading;
using GotEval.Input.Exchange;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>Tells the sums of a hierarchy from bad ids. <c>tea</c> and <c>tea/west</c> are sums only beside <c>tea/west/SEA</c>.</summary>
/// <remarks>The leaves may come later or in another file, so ids that name no locale wait until a table's last row.</remarks>
internal sealed class HierarchySums(LocaleIndex locales, ReadContext context)
{
    /// <summary>Bounds the memory when the pattern fits nothing.</summary>
    private const int MostOthers = 1 << 20;

    private readonly LabelTable _branches = new();
    private readonly LabelTable _products = new();
    private readonly OrderedDictionary<(FileReading File, string Id), StrayId> _others = [];
    private readonly List<Func<Leaves>> _leavesOfPieces = [];

    /// <param name="branch">The leaf's id without its last part.</param>
    /// <param name="product">The product in the id.</param>
    public void AddLeaf(ReadOnlySpan<char> branch, ReadOnlySpan<char> product)
    {
        _branches.Add(branch);
        _products.Add(product);
    }

    /// <summary>Holds back the current row, whose id does not fit the pattern or names an unknown locale.</summary>
    public void AddOther(Table table, int column, string? locale) =>
        Add(table.File, new StrayId(table.Text(column).ToString(), table.Line, table.Header[column], locale, Rows: 1));

    /// <summary>What a piece has seen. Its leaves are many and seldom needed, so they wait in the store.</summary>
    public HierarchyEvidence Evidence(string blob, IBatchStore store)
    {
        var leaves = JsonSerializer.SerializeToUtf8Bytes(OwnLeaves());
        store.WriteAsync(blob, leaves, context.Cancellation).GetAwaiter().GetResult();
        return new HierarchyEvidence(blob, leaves.Length, [.. _others.Values]);
    }

    public void Take(HierarchyEvidence? piece, FileReading file, long linesBefore, IBatchStore store)
    {
        if (piece is not null)
        {
            Array.ForEach(piece.Others, other => Add(file, other with { Line = linesBefore + other.Line }));
            _leavesOfPieces.Add(() =>
                JsonSerializer.Deserialize<Leaves>(
                    store.ReadAsync(piece.Leaves, 0, piece.Length, context.Cancellation).GetAwaiter().GetResult().Span
                )!
            );
        }
    }

    public void Settle()
    {
        var all = _others.Count == 0 ? [] : _leavesOfPieces.Append(OwnLeaves).Select(read => read());
        var above = all.SelectMany(leaves => leaves.Branches.SelectMany(Ancestors).Concat(leaves.Products)).ToHashSet();
        var reported = new HashSet<(FileReading, string?)>();
        foreach (var entry in _others)
        {
            var ((file, id), other) = entry;
            if (above.Count > 0 && (above.Contains(id) || TotalLabel.Is(id) || TotalLabel.Is(other.Locale) || locales.Find(id) >= 0))
            {
                file.Skip(other.Line, "of sums above the hierarchy's leaves", other.Rows);
            }
            else if (reported.Add((file, other.Locale ?? id)))
            {
                context.Problems.Report(Problem(entry));
            }
        }
    }

    private static IEnumerable<string> Ancestors(string branch) =>
        Enumerable.Range(0, branch.Length).Where(end => end > 0 && !char.IsLetterOrDigit(branch[end])).Select(end => branch[..end]);

    private Leaves OwnLeaves() => new(_branches.Labels, _products.Labels);

    private void Add(FileReading file, StrayId other) =>
        _others[(file, other.Id)] =
            _others.TryGetValue((file, other.Id), out var first) ? first with { Rows = first.Rows + other.Rows }
            : _others.Count < MostOthers ? other
            : throw Problem(_others.GetAt(0));

    private InputException Problem(KeyValuePair<(FileReading File, string Id), StrayId> entry) =>
        entry.Key.File.Error(
            entry.Value.Line,
            entry.Value.Column,
            entry.Value.Locale is { } locale
                ? locales.Explain(locale)
                : $"{Wording.Quote(entry.Key.Id)} does not fit --id-pattern {Wording.Quote(context.IdPattern!.Text)}. "
                    + "Correct the id or the pattern."
        );

    private sealed record Leaves(IReadOnlyList<string> Branches, IReadOnlyList<string> Products);
}
