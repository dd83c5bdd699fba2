using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Demand;
using GotEval.Input.Exchange;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Layouts;
using GotEval.Input.Tables;

namespace GotEval.Input.Pieces;

/// <summary>A silo's part in reading a file. It finds the layout from the file's head, as the submitter does, and reads one piece.</summary>
/// <remarks>It words no error: that needs what came before the piece, such as its first line.</remarks>
internal static class PieceReader
{
    public static ReadOutcome Read(
        PieceJob job,
        InputOptions options,
        InputSource source,
        IBatchStore store,
        CancellationToken cancellation
    )
    {
        var context = new ReadContext(options, cancellation) { Sizes = job.Setup.Sizes, Shared = { source } };
        var (file, locales) = (new FileReading((TableKind)job.Table, source.Name), LocaleIndex.Of(job.Setup));
        var sums = new HierarchySums(locales, context);
        using var rows = new RowLog(job.Name, store, context.Sizes, cancellation);
        var demand = new DemandTable(file.Table, [source], rows) { IsPiece = true };
        try
        {
            using var open = new OpenFile(source, file, context, cancellation);
            var scanner = DemandScanner.Of(open.Table, demand, locales, sums, context);
            if (scanner.Table.CanSplit)
            {
                scanner.Table.MoveTo(new TablePiece(job.Start, job.Length, LinesBefore: 0));
            }
            else if (job.Start > 0)
            {
                return new PieceDeclined();
            }

            file.ForgetSkipped();
            scanner.ReadRows();
            rows.Flush();
            var (end, lines) = scanner.Table.CanSplit ? scanner.Table.Reached : (long.MaxValue, 0);
            return new PieceFindings
            {
                End = end,
                Lines = lines,
                Remarks = file.Remarks,
                IgnoredRows = demand.IgnoredRows,
                Slices = scanner.Slices.Sightings,
                Numbers = [.. scanner.Numbers.Select(column => column.Evidence)],
                Kinds = scanner.Kinds?.Evidence,
                Hierarchy = context.IdPattern is null ? null : sums.Evidence($"{job.Name}-leaves", store),
                Batches = [.. rows.Batches],
            };
        }
        catch (BadInputException)
        {
            return new PieceDeclined();
        }
    }
}
