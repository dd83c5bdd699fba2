using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Merging;

/// <summary>Words what the lots found among rows with one key. Only the submitter knows the files, and can read them again.</summary>
internal sealed class ConflictReport(DemandKeys keys, Geography geography, LocaleIndex locales, ReadContext context)
{
    private readonly RepeatAdvice _advice = new(keys, locales, context);

    public void Tell(RepeatFindings repeats)
    {
        foreach (var slice in repeats.Revised.Select(slice => keys.Slices[slice]).DistinctBy(slice => slice.File))
        {
            slice.File.Note(_advice.OfEditions(slice));
        }

        foreach (var conflict in repeats.Conflicts)
        {
            context.Problems.Report(ErrorOf(conflict));
        }

        if (repeats.Replaced > 0)
        {
            context.Note($"{Wording.Count(repeats.Replaced, "row")} gave way to a later one with the same key.");
        }
    }

    private InputException ErrorOf(RowConflict conflict)
    {
        var (first, second) = (conflict.First, conflict.Second);
        var (one, other) = (keys.Slices[first.Slice], keys.Slices[second.Slice]);
        var at = conflict.Kind == ConflictKind.NoMedian ? first : second;
        var (key, earlier) = (Describe(conflict.Product, at), one.File.At(first.Line, other.File));
        var problem = conflict.Kind switch
        {
            ConflictKind.Overflow => $"the rows for {key} add up to more than a number can hold. Correct them.",
            ConflictKind.ActualsDisagree => $"the actual for {key} is {Wording.Value(second.Value)}, but "
                + $"{earlier} gives {Wording.Value(first.Value)}. Make them agree.",
            ConflictKind.NoMedian => $"the forecast for {key} has the quantiles {Wording.Quote(one.Variant)} and "
                + $"{Wording.Quote(other.Variant)}, but no median. Add it, or choose one to score with --where COLUMN=LEVEL.",
            _ => $"a second {(other.IsActual ? "actual" : "forecast")} for {key}; the first is at {earlier}. {_advice.For(conflict)}",
        };
        return keys.Slices[at.Slice].File.Error(at.Line, null, problem);
    }

    private string Describe(string product, RowPlace row)
    {
        var vector = keys.Vectors[keys.VectorOfSlice[row.Slice]];
        (string Role, string Name)[] parts =
        [
            ("model", vector.IsActual ? "" : vector.Series.Model),
            ("horizon", vector.IsActual ? "" : vector.Series.Horizon),
            ("product", product),
            ("period", keys.Slices[row.Slice].Label),
            ("locale", geography.Locales[row.Locale].Id),
        ];
        return string.Join(", ", parts.Where(part => part.Name.Length > 0).Select(part => $"{part.Role} {Wording.Quote(part.Name)}"));
    }
}
