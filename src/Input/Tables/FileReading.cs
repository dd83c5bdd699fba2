using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>How one file was understood. It also words the errors that point into that file.</summary>
internal sealed class FileReading(TableKind table, string name)
{
    private readonly List<string> _notes = [];
    private readonly List<SkippedRows> _skipped = [];

    public TableKind Table => table;

    public string TableName => table.ToString().ToLowerInvariant();

    public string Name => name;

    /// <summary>What this format calls the place of a record.</summary>
    public string LineWord { get; set; } = "line";

    public string Sha256 { get; set; } = "";

    public long Rows { get; set; }

    /// <summary>The names of the columns that were not read.</summary>
    public IReadOnlyList<string> UnusedColumns { get; set; } = [];

    public bool HasNoProducts { get; set; }

    /// <summary>Why the file gave no rows though it has some, with the remedy.</summary>
    public string? WhyEmpty { get; set; }

    /// <summary>What needs no warning, such as the format and the columns' roles, in the order found.</summary>
    public List<(string Topic, string Text)> Details { get; } = [];

    /// <summary>What was skipped or interpreted, which the user should hear of.</summary>
    public IEnumerable<string> Notes =>
        _notes.Concat(
            _skipped.Select(rows =>
                $"skipped {Wording.Count(rows.Count, "row")} {rows.Reason} ({(rows.Count > 1 ? "first at " : "")}{At(rows.FirstLine)})."
            )
        );

    public FileRemarks Remarks => new(Rows, [.. _notes], [.. _skipped], WhyEmpty);

    public void Describe(string topic, string text)
    {
        if (!Details.Contains((topic, text)))
        {
            Details.Add((topic, text));
        }
    }

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    /// <summary>Counts a row that holds no data of the table. The reason follows the words "skipped 3 rows".</summary>
    public void Skip(long line, string reason, long count = 1)
    {
        for (var i = 0; i < _skipped.Count; i++)
        {
            if (_skipped[i].Reason == reason)
            {
                _skipped[i] = new(reason, Math.Min(_skipped[i].FirstLine, line), _skipped[i].Count + count);
                return;
            }
        }

        _skipped.Add(new(reason, line, count));
    }

    /// <summary>For a piece's reader: the rows that the head skips are counted by the submitter.</summary>
    public void ForgetSkipped() => _skipped.Clear();

    /// <summary>Adds what was found in a piece.</summary>
    public void Take(FileRemarks piece, long linesBefore)
    {
        (Rows, WhyEmpty) = (Rows + piece.Rows, WhyEmpty ?? piece.WhyEmpty);
        Array.ForEach(piece.Notes, Note);
        Array.ForEach(piece.Skipped, rows => Skip(linesBefore + rows.FirstLine, rows.Reason, rows.Count));
    }

    public string At(long line) => string.Create(CultureInfo.InvariantCulture, $"{LineWord} {line}");

    /// <summary>A line of this file, for a message about <paramref name="other"/>.</summary>
    public string At(long line, FileReading other) => other == this ? At(line) : $"{Wording.FileName(name)}, {At(line)}";

    public InputException Error(string problem, Exception? cause = null) => new(name, LineWord, null, null, problem, cause);

    public InputException Error(long? line, string? column, string problem) => new(name, LineWord, line, column, problem);

    public InputFile ToInputFile() => new(TableName, name, Sha256, Rows);
}
