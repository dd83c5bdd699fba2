using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Checks;
using GotEval.Input.Demand;
using GotEval.Input.Exchange;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Layouts;
using GotEval.Input.Pieces;
using GotEval.Input.Tables;

namespace GotEval.Input.Reading;

/// <summary>Reads forecasts and actuals side by side, with the silos if they take part, and settles their keys together.</summary>
internal static class DemandReader
{
    /// <summary>About fifteen million rows.</summary>
    private const long MostInMemory = 128 << 20;

    public static ValidatedInput Read(
        InputSet input,
        Geography geography,
        LocaleIndex locales,
        ParentRun? parent,
        SharedFiles shared,
        ReadContext context
    )
    {
        var batches = new OwnBatches(shared.Batches, Math.Min(MostInMemory, 4 * context.Sizes.PieceBytes));
        var tables = SharedFiles
            .DemandTables(input)
            .Select(table => new DemandTable(
                table.Kind,
                table.Sources,
                new RowLog($"own-{(int)table.Kind}", batches, context.Sizes, context.Cancellation)
            ))
            .ToList();
        try
        {
            shared.Start(() => locales.ToSetup(context.Sizes));
            SideBySide(tables, context, ReadTable);
            if (
                parent is null
                && context.HasAllFiles
                && context.Calendar.AsOf is not null
                && context.Problems.IsEmpty
                && !tables.Exists(table => table.HasPublications)
            )
            {
                context.Problems.Report(
                    new BadInputException(
                        "--as-of needs a column of publication dates, and no file has one. Name it with --column as_of=NAME."
                    )
                );
            }

            var keys = new DemandKeys(tables, parent, context);
            context.Problems.Attempt(() => StepCheck.Run(keys, parent, context));
            HorizonCheck.Run(keys, context);
            return new ValidatedInput(context.WithSubPeriods(geography), locales, tables, keys, batches, context)
            {
                IsCorrection = parent is not null,
            };
        }
        catch
        {
            batches.Dispose();
            throw;
        }

        void ReadTable(DemandTable table, CancellationToken cancellation)
        {
            using var rows = table.Rows;
            var sums = new HierarchySums(locales, context);
            context.ReadFiles(table.Kind, table.Sources, ReadFile, cancellation);
            sums.Settle();
            rows.Flush();
            if (table.Slices.TrueForAll(slice => slice.IsDiscarded) && context.Problems.IsEmpty && context.HasAllFiles)
            {
                context.Problems.Report(NoRows(table, context));
            }

            void ReadFile(Table file, InputSource source)
            {
                var scanner = DemandScanner.Of(file, table, locales, sums, context);
                if (shared.Find(table.Kind, source) is { } pieced)
                {
                    pieced.TakeInto(scanner, table, sums, batches, shared.Passed, cancellation);
                }
                else
                {
                    scanner.ReadRows();
                }

                scanner.Settle();
            }
        }
    }

    private static InputException NoRows(DemandTable table, ReadContext context) =>
        context.FilesOf(table.Kind).Find(file => file.WhyEmpty is not null) is { } emptied
            ? emptied.Error(emptied.WhyEmpty!)
            : new FileReading(table.Kind, table.Sources[0].Name).Error(
                table.Slices.Count > 0 ? "every value was published after the date of --as-of. Give a later one."
                : table.IgnoredRows > 0 ? "every row is of an ignored locale. Check --ignore-locale."
                : $"there are no rows {(table.Kind == TableKind.Actuals ? "of actuals" : "with a point forecast")} below the "
                    + "header. Check how the file was exported."
            );

    /// <summary>Gives each table a thread. The first table's error wins, so that the message never depends on timing.</summary>
    private static void SideBySide(List<DemandTable> tables, ReadContext context, Action<DemandTable, CancellationToken> work)
    {
        if (context.Problems.Collects || tables.Count < 2)
        {
            tables.ForEach(table => work(table, context.Cancellation));
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        var others = tables[1..]
            .ConvertAll(table =>
                Task.Factory.StartNew(
                    () => work(table, stop.Token),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            );
        try
        {
            work(tables[0], context.Cancellation);
            others.ForEach(task => task.GetAwaiter().GetResult());
        }
        catch
        {
            stop.Cancel();
            Task.WhenAll(others).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            throw;
        }
    }
}
