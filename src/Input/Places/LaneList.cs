using System.Collections;
using GotEval.Input.Fields;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>The rows of a long cost table. Its locales are known only at its end.</summary>
internal sealed class LaneList
{
    private readonly LabelTable _origins = new();
    private readonly LabelTable _destinations = new();
    private readonly List<(FileReading File, NumberColumn Numbers)> _files = [];
    private readonly List<Lane> _lanes = [];

    public void Add(Table table, int from, int to, double cost, NumberForm form, NumberColumn numbers)
    {
        if (_files.Count == 0 || _files[^1].File != table.File)
        {
            _files.Add((table.File, numbers));
        }

        var (origin, destination) = (_origins.Add(table.Id(from, "locale")), _destinations.Add(table.Id(to, "locale")));
        GeographyReader.RequireFewLocales(Math.Max(_origins.Count, _destinations.Count), table.File, table.Line);
        _lanes.Add(new Lane(cost, (uint)table.Line, _files.Count - 1, (ushort)origin, (ushort)destination, form));
    }

    public CostGrid ToGrid(IgnoredLocales ignored, ProblemList problems)
    {
        var origins = _origins.Labels.Select(id => FieldText.Compose(id)).ToList();
        var destinations = _destinations.Labels.Select(id => FieldText.Compose(id)).ToList();

        // A program may write 01 in one column and 1 in the other. An id that both columns spell alike is its own locale.
        origins = Respell(origins, [.. origins.Intersect(destinations)]);
        destinations = Respell(destinations, [.. origins.Distinct()]);

        var (ids, ranks) = Ranking.Of([.. origins, .. destinations], StringComparer.Ordinal);
        if (_files.Count > 0)
        {
            GeographyReader.RequireFewLocales(ids.Length, _files[0].File, null);
        }

        var grid = new CostGrid(ids, ignored) { PlaceOf = (from, to) => Place(First(from, to)) };
        var listed = new BitArray(ids.Length * ids.Length);
        foreach (var lane in _lanes)
        {
            var (from, to) = Ends(lane);
            if (listed[(from * ids.Length) + to])
            {
                var (file, first) = (_files[lane.File].File, Place(First(from, to)));
                problems.Report(
                    file.Error(
                        lane.Line,
                        null,
                        $"a second cost from {Wording.Quote(ids[from])} to {Wording.Quote(ids[to])}; "
                            + $"the first is at {first.File.At(first.Line, file)}. Remove one."
                    )
                );
            }

            listed[(from * ids.Length) + to] = true;
            grid.Set(from, to, _files[lane.File].Numbers.Final(lane.Cost, lane.Form));
        }

        return grid;

        (int From, int To) Ends(Lane lane) => (ranks[lane.From], ranks[origins.Count + lane.To]);

        Lane First(int from, int to) => _lanes.Find(lane => Ends(lane) == (from, to));
    }

    private static List<string> Respell(List<string> ids, List<string> settled)
    {
        var index = LocaleIndex.Of(settled);
        return ids.ConvertAll(id => index.Find(id) is var found and >= 0 ? settled[found] : id);
    }

    private (FileReading File, long Line, string? Column) Place(Lane lane) => (_files[lane.File].File, lane.Line, null);

    private readonly record struct Lane(double Cost, uint Line, int File, ushort From, ushort To, NumberForm Form);
}
