using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Periods;
using GotEval.Input.Pieces;
using GotEval.Input.Places;
using GotEval.Input.Products;

namespace GotEval.Input.Reading;

/// <summary>The one way from users' files to validated demand.</summary>
internal static class InputReader
{
    /// <summary>Reads the input of a new run.</summary>
    /// <param name="input">The files and options.</param>
    /// <param name="costScale">The user's own cost scale, which makes a dwarfing cost harmless.</param>
    /// <param name="ct">Stops the reading.</param>
    public static ValidatedInput Read(InputSet input, double? costScale, CancellationToken ct) =>
        Read(input, costScale, keepsSteps: false, ct);

    /// <summary>The same, where demand may keep its own period within a pool.</summary>
    public static ValidatedInput Read(InputSet input, double? costScale, bool keepsSteps, CancellationToken ct) =>
        ReadWith(new ReadContext(input.Options, ct) { KeepsSteps = keepsSteps }, input, costScale);

    /// <summary>The same, with silos to read the large files.</summary>
    public static ValidatedInput Read(InputSet input, ScoreSettings settings, IReaders readers, CancellationToken ct) =>
        ReadWith(
            new ReadContext(input.Options, ct)
            {
                KeepsSteps = settings.IsTimed,
                Settings = settings,
                Apart = input.Apart,
                Sizes = readers.Sizes,
                Progress = readers.Report,
            },
            input,
            settings.CostScale,
            readers
        );

    /// <summary>Refuses options that no input could be read with.</summary>
    public static void Check(InputOptions options) => _ = new ReadContext(options, CancellationToken.None);

    /// <summary>Reads late or corrected rows, and spells their keys as the parent run does.</summary>
    public static ValidatedInput ReadCorrections(InputSet input, ParentRun parent, CancellationToken ct)
    {
        if (input.Locales.Count + input.Costs.Count > 0)
        {
            throw new BadInputException("A run keeps its locales and costs. To change them, score a new run.");
        }

        // A run keeps only the sums, so a day's row could neither replace its old value nor be checked to complete its span.
        if (input.Options.IsPooled)
        {
            throw new BadInputException(
                "A pooled run keeps only its sums, so rows cannot correct it. "
                    + "Put them into its files, and score those again with the same --pool."
            );
        }

        var locales = new LocaleIndex(parent.Geography.Locales, input.Options.IgnoredLocales);
        var context = new ReadContext(input.Options, ct);
        using var shared = new SharedFiles(input, readers: null, context);
        return DemandReader.Read(input, parent.Geography, locales, parent, shared, context);
    }

    /// <summary>Reads a product table by itself, for a run whose demand is already stored.</summary>
    public static (ProductTable? Table, InputSummary Summary) ReadProductTable(InputSet input, CancellationToken ct)
    {
        var context = new ReadContext(input.Options, ct);
        var table = ProductTableReader.Read(input.ProductTable, context);
        return (table, new InputSummary([.. context.Files.Select(file => file.ToInputFile())], 0, 0, context.Notes));
    }

    /// <summary>Refuses to re-evaluate a run as if it had been pooled in another way. Its stored periods would not change.</summary>
    public static void RequireSamePool(InputOptions parent, InputOptions changed)
    {
        if (
            (parent.IsPooled || changed.IsPooled)
            && (parent.Pool, parent.WeekStart ?? default) != (changed.Pool, changed.WeekStart ?? default)
        )
        {
            throw new BadInputException("A run keeps its periods. To change --pool, or a pool's --week-start, score its files again.");
        }
    }

    /// <summary>A pool's sums no longer show which rows were missing.</summary>
    public static void RequireSameAbsence(RunInfo parent, ScoreSettings changed)
    {
        if (parent.InputOptions.IsPooled && !changed.IsTimed && UnknownSides(parent.Settings) != UnknownSides(changed))
        {
            throw new BadInputException("A pooled run keeps only its sums. To change --absent, score its files again.");
        }

        static (bool, bool) UnknownSides(ScoreSettings settings) =>
            (settings.AbsentForecasts == AbsentRule.Unknown, settings.AbsentActuals == AbsentRule.Unknown);
    }

    /// <summary>Finds the period that a user typed, in any spelling, among those of a run.</summary>
    /// <returns>Null when the run has no such period.</returns>
    /// <exception cref="BadInputException">The text fits two of the run's periods.</exception>
    public static Period? FindPeriod(string typed, IReadOnlyList<Period> known, InputOptions? options = null) =>
        PeriodCalendar.Find(typed, known, new CalendarOptions(options ?? new()));

    /// <summary>Reads the input of a new run in a context that may collect problems or have its own sizes.</summary>
    public static ValidatedInput ReadWith(ReadContext context, InputSet input, double? costScale, IReaders? readers = null)
    {
        if (!context.HasAllFiles)
        {
            return ReadTables(context, input, costScale, readers);
        }

        RequireTables(input);
        var validated = ReadTables(context, input, costScale, readers);
        try
        {
            context.Problems.Attempt(context.Columns.RequireChoicesUsed);
            context.Problems.Attempt(context.Filters.RequireUsed);
            return validated;
        }
        catch
        {
            validated.Dispose();
            throw;
        }
    }

    private static ValidatedInput ReadTables(ReadContext context, InputSet input, double? costScale, IReaders? readers)
    {
        using var shared = new SharedFiles(input, readers, context);
        try
        {
            var (geography, locales) = GeographyReader.Read(input, costScale, context);
            var products = ProductTableReader.Read(input.ProductTable, context);
            var validated = DemandReader.Read(input, geography, locales, parent: null, shared, context);
            validated.ProductTable = products;
            return validated;
        }
        finally
        {
            context.ClosePeeked();
        }
    }

    private static void RequireTables(InputSet input)
    {
        if (input.Data.Count == 0 && (input.Forecasts.Count == 0 || input.Actuals.Count == 0))
        {
            throw new BadInputException(
                $"There are no {(input.Forecasts.Count == 0 ? "forecasts" : "actuals")}. "
                    + "Give --forecasts and --actuals, or --data for one table that has both."
            );
        }

        IReadOnlyList<InputSource>[] tables = [input.Forecasts, input.Actuals, input.Data, input.Locales, input.Costs, input.ProductTable];
        if (tables.Count(table => table.Contains(InputSource.StandardInput)) > 1)
        {
            throw new BadInputException(
                "Standard input can hold only one table. Give the others as files, or use --data for forecasts and actuals together."
            );
        }
    }
}
