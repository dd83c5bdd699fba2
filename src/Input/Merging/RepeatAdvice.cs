using GotEval.Contracts.Reading;
using GotEval.Input.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Merging;

/// <summary>Says what to do about two rows with one key, by what tells them apart. Adding up copies or revisions would be wrong.</summary>
internal sealed class RepeatAdvice(DemandKeys keys, LocaleIndex locales, ReadContext context)
{
    /// <summary>The advice for each pair of files. Finding it may read both again.</summary>
    private readonly Dictionary<(FileReading, FileReading), string> _given = [];

    public string For(RowConflict repeat)
    {
        var files = (keys.Slices[repeat.First.Slice].File, keys.Slices[repeat.Second.Slice].File);
        return _given.TryGetValue(files, out var advice) ? advice : _given[files] = Find(repeat.First, repeat.Second, repeat.AreCopies);
    }

    /// <summary>The note for a file in which a newer value displaced an older one.</summary>
    public string OfEditions(Slice slice) =>
        (
            context.Calendar.AsOf is null
                ? "has several editions of a value, and the newest was read. For an earlier one, give --as-of DATE."
                : "has several editions of a value, and the newest up to --as-of was read."
        )
        + (
            slice.IsActual || slice.Cutoff >= 0 || slice.Horizon is not null
                ? ""
                : " To score each as a horizon, name their column with --column cutoff=NAME."
        );

    private string Find(RowPlace first, RowPlace second, bool areCopies)
    {
        var (one, other) = (keys.Slices[first.Slice], keys.Slices[second.Slice]);
        var unread = other.File.UnusedColumns;
        if (one.CutoffLabel is not null && other.CutoffLabel is not null && one.CutoffLabel != other.CutoffLabel)
        {
            return $"Their cutoffs {Wording.Quote(one.CutoffLabel)} and {Wording.Quote(other.CutoffLabel)} give the same horizon. "
                + "Count in a finer unit, as with --horizon-step day.";
        }

        if (
            other.IsActual
            && unread.Any(name => ColumnNames.Fold(name) is "model" or "horizon" or "cutoff" or "quantilelevel" or "sampleid")
        )
        {
            return "This table seems to repeat the actuals for each forecast: give it with --data, which counts them once.";
        }

        var differences = UnreadDifference.Between((one.File, first.Line), (other.File, second.Line), locales, context);
        var telling = differences?.MinBy(difference => difference.Meaning);
        var isOneFile = one.File == other.File;
        if (
            telling is not null
            && (isOneFile || telling.Meaning < UnreadMeaning.Unknown || !(areCopies || AreStaggered(one.File, other.File)))
        )
        {
            return telling.Advice(other, context);
        }

        if (!isOneFile && !other.IsActual && other.Model is null)
        {
            return "If each file is one model, give --model-from-file-name. "
                + "If the later file replaces the earlier, give --duplicates last.";
        }

        if (differences is null && unread.Count > 0 && !areCopies)
        {
            return $"If they differ in a column that was not read ({Wording.List(unread, 4)}), "
                + "keep one kind with --where COLUMN=VALUE, or give its role with --column. "
                + "Only if they are parts of one demand, add them up with --duplicates sum.";
        }

        return areCopies ? "They are copies, as when extracts overlap. Count each once with --duplicates last."
            : !isOneFile && AreStaggered(one.File, other.File)
                ? "The files overlap in time, as extracts do. Let the later one win with --duplicates last."
            : "If they are parts of one demand, add them up with --duplicates sum. "
                + "If the later corrects the earlier, give --duplicates last.";
    }

    /// <summary>Whether each of two files has periods that the other lacks. Two channels' files would cover the same time.</summary>
    private bool AreStaggered(FileReading one, FileReading other)
    {
        var (ours, theirs) = (PeriodsOf(one), PeriodsOf(other));
        return !ours.IsSubsetOf(theirs) && !theirs.IsSubsetOf(ours);

        HashSet<string> PeriodsOf(FileReading file) => [.. keys.Slices.Where(slice => slice.File == file).Select(slice => slice.Label)];
    }
}
