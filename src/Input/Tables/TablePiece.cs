namespace GotEval.Input.Tables;

/// <summary>The rows that begin in a range of a file's bytes.</summary>
/// <param name="Start">Its first byte.</param>
/// <param name="Length">Its bytes, which every piece of the file has.</param>
/// <param name="LinesBefore">What to add to its own count of lines.</param>
internal readonly record struct TablePiece(long Start, long Length, long LinesBefore);

/// <summary>The text of a piece.</summary>
/// <param name="Text">Its whole lines.</param>
/// <param name="Extend">Takes in the next piece too, after the text has ended. False at the file's end.</param>
/// <param name="End">Where the last piece that it has taken in ends.</param>
internal sealed record PieceText(TextReader Text, Func<bool> Extend, Func<long> End);
