using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Grains.Shards;

/// <summary>Solves a shard that may have killed a silo, so that the next silo knows which cells were to blame.</summary>
/// <remarks>
/// It notes each piece in the store before it solves it. A piece that was under way on a silo that died is split, and a single cell
/// on which two have died is given up. Silos die for other reasons too, but hardly on ever smaller pieces around one cell.
/// </remarks>
/// <param name="attempts">The earlier tries, with every known death among the fatal ranges.</param>
/// <param name="silo">This silo.</param>
/// <param name="store">Stores the attempts.</param>
internal sealed class CrashSearch(Attempts attempts, string silo, Func<Attempts, Task> store)
{
    private const int Pieces = 16;
    private const int DeathsOnOneCell = 2;
    private const int DeathsBeforeAnyCell = 4;

    /// <summary>When so many cells are fatal the others probably are too, and each would cost several more silos.</summary>
    private const int FatalCellsPerShard = 3;

    private const string Remedy = "Check the silos' memory and logs, then score the cell again.";

    private int _fatalCells;

    /// <summary>Call this before the shard's input is read.</summary>
    /// <exception cref="StoreException">Silos keep dying before they reach any cell.</exception>
    public async Task BeginAsync(RunId run, string input)
    {
        if (DeathsOn(default) >= DeathsBeforeAnyCell)
        {
            attempts = attempts with { SettledBy = run };
            throw new StoreException(
                $"{DeathsBeforeAnyCell} silos died while they loaded the shard '{input}' and its costs. "
                    + $"Give them more memory, then finish the work with `goteval reevaluate {run}`."
            );
        }

        await NoteAsync(default);
    }

    public async Task SolveAsync(ShardDraft draft, Func<int[], Task> solve)
    {
        await SplitAsync(new CellRange(0, draft.Demand.Cells.Length));

        async Task SplitAsync(CellRange whole)
        {
            var size = (whole.Count + Pieces - 1) / Pieces;
            for (var first = whole.First; first < whole.First + whole.Count; first += size)
            {
                await SolvePieceAsync(new CellRange(first, Math.Min(size, whole.First + whole.Count - first)));
            }
        }

        async Task SolvePieceAsync(CellRange piece)
        {
            int[] open = [.. draft.Open.Where(cell => cell >= piece.First && cell < piece.First + piece.Count)];
            if (open.Length == 0)
            {
                return;
            }

            if (_fatalCells >= FatalCellsPerShard)
            {
                Fail(draft, open, $"It was not tried, since {FatalCellsPerShard} cells beside it crashed their silos. {Remedy}");
            }
            else if (piece.Count == 1 && DeathsOn(piece) >= DeathsOnOneCell)
            {
                _fatalCells++;
                Fail(draft, open, $"Each silo that tried to solve it crashed. {Remedy}");
            }
            else if (piece.Count > 1 && DeathsOn(piece) > 0)
            {
                await SplitAsync(piece);
            }
            else
            {
                await NoteAsync(piece);
                await solve(open);
            }
        }
    }

    /// <summary>Notes that this silo has lived through it, however the work ended. If that fails, a piece is split for nothing.</summary>
    public async Task EndAsync() => await store(attempts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static void Fail(ShardDraft draft, int[] cells, string reason)
    {
        var table = ScoreTable.Empty(draft.Measures.Stored, cells.Length);
        var scorer = new CellScorer(new SolverSet(SolverSet.Usual), draft.Costs, draft.Measures, CancellationToken.None);
        foreach (var (line, cell) in cells.Index())
        {
            scorer.Fail(draft.Demand, cell, reason, table, line);
        }

        draft.Set(cells, new SolvedCells(table, new ReadOnlyMemory<byte>[cells.Length]));
    }

    private int DeathsOn(CellRange piece) => attempts.Fatal.Count(fatal => fatal == piece);

    private Task NoteAsync(CellRange piece) => store(attempts with { Underway = new(silo, piece) });
}
