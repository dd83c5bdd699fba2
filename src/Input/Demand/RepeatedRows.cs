using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>The rules for rows that have the same key.</summary>
internal sealed class RepeatedRows(DemandKeys keys, Geography geography, ReadContext context)
{
    /// <summary>The rows that were added to another.</summary>
    public long Summed { get; private set; }

    /// <summary>The one value of several rows of a vector at one locale.</summary>
    public double Combine(List<DemandRow> rows)
    {
        // Adding in order of size makes the sum the same whatever order the rows came in.
        rows.Sort((a, b) => a.Precedence != b.Precedence ? a.Precedence - b.Precedence : a.Value.CompareTo(b.Value));
        var (sum, count) = (0.0, 0);
        for (; count < rows.Count && rows[count].Precedence == rows[0].Precedence; count++)
        {
            sum += rows[count].Value;
        }

        // In a table that has both sides, the row's forecast has been counted or reported already.
        var isCopy = keys.Vectors[keys.VectorOfSlice[rows[0].Slice]].IsCopy;
        if (count > 1 && context.Options.Duplicates == DuplicateRule.Fail && !isCopy)
        {
            var inOrder = rows[..count].OrderBy(row => FileOf(row).Name, StringComparer.Ordinal).ThenBy(row => row.Line).ToList();
            context.Problems.Report(Duplicate(inOrder[0], inOrder[1]));
        }
        else if (double.IsInfinity(sum))
        {
            context.Problems.Report(
                FileOf(rows[0])
                    .Error(rows[0].Line, null, $"the rows for {Describe(rows[0])} add up to more than a number can hold. Correct them.")
            );
        }

        Summed += isCopy || context.Options.Duplicates == DuplicateRule.Fail ? 0 : count - 1;
        return sum;
    }

    /// <summary>Merges one more copy of the actuals into those so far. A known value fills in for an unknown one.</summary>
    public LocaleValues Reconcile(LocaleValues sofar, LocaleValues copy, ReadOnlySpan<DemandRow> rows, int vector)
    {
        if (sofar.Locales.AsSpan().SequenceEqual(copy.Locales) && sofar.Values.AsSpan().SequenceEqual(copy.Values))
        {
            return sofar;
        }

        var merged = new SortedDictionary<ushort, double>(sofar.Locales.Zip(sofar.Values).ToDictionary());
        foreach (var (locale, value) in copy.Locales.Zip(copy.Values))
        {
            if (!merged.TryGetValue(locale, out var earlier) || double.IsNaN(earlier))
            {
                merged[locale] = value;
            }
            else if (!double.IsNaN(value) && value != earlier)
            {
                var actuals = rows.ToArray()
                    .Where(row => row.Locale == locale && keys.Slices[row.Slice].IsActual && !double.IsNaN(row.Value))
                    .ToList();
                var (first, second) = (
                    actuals.MinBy(row => keys.VectorOfSlice[row.Slice]),
                    actuals.First(row => keys.VectorOfSlice[row.Slice] == vector)
                );
                context.Problems.Report(
                    FileOf(second)
                        .Error(
                            second.Line,
                            null,
                            $"the actual for {Describe(second)} is {Wording.Value(value)}, but "
                                + $"{FileOf(first).At(first.Line, FileOf(second))} gives {Wording.Value(earlier)}. Make them agree."
                        )
                );
            }
        }

        return new LocaleValues([.. merged.Keys], [.. merged.Values]);
    }

    private FileReading FileOf(in DemandRow row) => keys.Slices[row.Slice].File;

    private InputException Duplicate(in DemandRow first, in DemandRow second)
    {
        var (file, slice) = (FileOf(second), keys.Slices[second.Slice]);
        var repeatsBySeries = slice.IsActual && file.UnusedColumns.Any(name => ColumnNames.Fold(name) is "model" or "horizon" or "cutoff");
        var hint =
            file != FileOf(first) && !slice.IsActual && slice.Model is null ? " If each file is one model, give --model-from-file-name."
            : file.UnusedColumns.Count > 0
                ? $" If they differ in a column that was not read ({Wording.List(file.UnusedColumns, 4)}), give its role with --column."
            : "";
        return file.Error(
            second.Line,
            null,
            $"a second {(slice.IsActual ? "actual" : "forecast")} for {Describe(second)}; "
                + $"the first is at {FileOf(first).At(first.Line, file)}. "
                + (
                    repeatsBySeries
                        ? "This table seems to repeat the actuals for each model or horizon: give it with --data, "
                            + "which counts them once. Otherwise remove one, or add them up with --duplicates sum."
                        : $"Remove one, or add them up with --duplicates sum.{hint}"
                )
        );
    }

    private string Describe(in DemandRow row)
    {
        var (key, vector) = (keys.KeyOf(row), keys.Vectors[keys.VectorOfSlice[row.Slice]]);
        (string Role, string Name)[] parts =
        [
            ("model", vector.IsActual ? "" : vector.Series.Model),
            ("horizon", vector.IsActual ? "" : vector.Series.Horizon),
            ("product", key.Product),
            ("period", key.Period.Label),
            ("locale", geography.Locales[row.Locale].Id),
        ];
        return string.Join(", ", parts.Where(part => part.Name.Length > 0).Select(part => $"{part.Role} {Wording.Quote(part.Name)}"));
    }
}
