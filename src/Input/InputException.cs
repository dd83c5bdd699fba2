using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input;

/// <summary>A problem at a known place in an input file.</summary>
public sealed class InputException : BadInputException
{
    internal InputException(string file, string lineWord, long? line, string? column, string problem, Exception? cause = null)
        : base(Describe(file, lineWord, line, column, problem), cause)
    {
        File = file;
        Line = line;
        Column = column;
    }

    /// <summary>The name of the file.</summary>
    public string File { get; }

    /// <summary>The line or row, counted from 1, unless the problem is with the whole file.</summary>
    public long? Line { get; }

    /// <summary>The name of the column, unless the problem is with the whole line.</summary>
    public string? Column { get; }

    private static string Describe(string file, string lineWord, long? line, string? column, string problem) =>
        Wording.FileName(file)
        + (line is null ? "" : string.Create(CultureInfo.InvariantCulture, $", {lineWord} {line}"))
        + (column is null ? "" : $", column {Wording.Quote(column)}")
        + $": {problem}";
}
