namespace GotEval.Contracts;

/// <summary>What was read for a run, and what the reader set aside or merged.</summary>
/// <param name="Files">Each input with its hash.</param>
/// <param name="IgnoredRows">Rows of locales that the user chose to ignore.</param>
/// <param name="SummedRows">Rows added to an earlier row with the same key.</param>
/// <param name="Notes">Sentences on anything else that was skipped or interpreted.</param>
public sealed record InputSummary(IReadOnlyList<InputFile> Files, long IgnoredRows, long SummedRows, IReadOnlyList<string> Notes);

/// <summary>One input of a run.</summary>
/// <param name="Table">Which table it held: <c>forecasts</c>, <c>actuals</c>, <c>data</c>, <c>locales</c> or <c>costs</c>.</param>
/// <param name="Name">Its name as the user gave it.</param>
/// <param name="Sha256">The SHA-256 of its bytes, in lower-case hex.</param>
/// <param name="Rows">The data rows read from it.</param>
public sealed record InputFile(string Table, string Name, string Sha256, long Rows);
