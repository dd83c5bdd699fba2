using GotEval.Input.Tables;

namespace GotEval.Input.Reading;

/// <summary>How one file was understood, as validation tells it.</summary>
/// <param name="Table">Which table it holds.</param>
/// <param name="Name">Its name as the user gave it.</param>
/// <param name="Details">Its format, its columns' roles and the like, in the order found.</param>
/// <param name="Rows">The rows read from it.</param>
/// <param name="Notes">What was skipped or interpreted.</param>
internal sealed record FileAccount(
    string Table,
    string Name,
    IReadOnlyList<(string Topic, string Text)> Details,
    long Rows,
    IReadOnlyList<string> Notes
)
{
    public static FileAccount Of(FileReading file) => new(file.TableName, file.Name, file.Details, file.Rows, [.. file.Notes]);
}
