using GotEval.Contracts.Reading;
using GotEval.Input.Demand;
using GotEval.Input.Exchange;
using GotEval.Input.Layouts;
using GotEval.Input.Tables;

namespace GotEval.Input.Pieces;

/// <summary>A file that silos are reading, and what they will have found.</summary>
/// <param name="Length">Its bytes.</param>
/// <param name="PieceLength">The bytes of each piece.</param>
/// <param name="Hash">Its hash.</param>
/// <param name="Pieces">Each piece's outcome, in order.</param>
internal sealed record PiecedFile(long Length, long PieceLength, Task<ReadOutcome> Hash, Task<ReadOutcome>[] Pieces)
{
    /// <summary>
    /// Takes the pieces in order, which leaves the scanner as if it had read every row itself. A piece that was declined, or that
    /// contradicts those before it, it does read, and so meets the same first error on the same line as a single reader would.
    /// </summary>
    public void TakeInto(
        DemandScanner scanner,
        DemandTable demand,
        HierarchySums sums,
        IBatchStore store,
        Action<long> passed,
        CancellationToken cancellation
    )
    {
        var table = scanner.Table;
        for (var (start, lines) = (0L, 0L); start < Length; )
        {
            (long End, long Lines) reached = (long.MaxValue, 0);
            if (
                Pieces[start / PieceLength].WaitAsync(cancellation).GetAwaiter().GetResult() is PieceFindings found
                && AgreesWith(scanner, found)
            )
            {
                Take(found, lines, scanner, demand);
                sums.Take(found.Hierarchy, table.File, lines, store);
                reached = (found.End, found.Lines);
            }
            else if (table.CanSplit)
            {
                table.MoveTo(new TablePiece(start, PieceLength, lines));
                scanner.ReadRows();
                reached = table.Reached;
            }
            else
            {
                scanner.ReadRows();
            }

            passed(Math.Min(reached.End, Length) - start);
            (start, lines) = (reached.End, lines + reached.Lines);
        }

        table.File.Sha256 = ((FileHash)Hash.WaitAsync(cancellation).GetAwaiter().GetResult()).Sha256;
    }

    private static bool AgreesWith(DemandScanner scanner, PieceFindings found) =>
        scanner.Numbers.Zip(found.Numbers).All(column => column.First.AgreesWith(column.Second));

    private static void Take(PieceFindings found, long linesBefore, DemandScanner scanner, DemandTable demand)
    {
        scanner.Table.File.Take(found.Remarks, linesBefore);
        scanner.Kinds?.Take(found.Kinds!, linesBefore);
        demand.IgnoredRows += found.IgnoredRows;
        foreach (var (column, evidence) in scanner.Numbers.Zip(found.Numbers))
        {
            column.Take(evidence, linesBefore);
        }

        var slices = scanner.Slices.Take(found.Slices, linesBefore);
        foreach (var batch in found.Batches)
        {
            var strands = batch.Strands.Select(strand => strand with { Slices = Array.ConvertAll(strand.Slices, slice => slices[slice]) });
            demand.Rows.Adopt(batch with { Strands = [.. strands], LinesBefore = linesBefore });
        }
    }
}
