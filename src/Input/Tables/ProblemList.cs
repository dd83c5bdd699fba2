using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Input.Fields;

namespace GotEval.Input.Tables;

/// <summary>Lets validation go on past a problem. With no capacity, as in scoring, the first problem is thrown.</summary>
internal sealed class ProblemList(int capacity)
{
    private readonly List<BadInputException> _problems = [];

    public IReadOnlyList<BadInputException> All => _problems;

    public bool IsEmpty => _problems.Count == 0;

    /// <summary>Whether problems are collected, which needs the files to be read one after another.</summary>
    public bool Collects => capacity > 0;

    /// <summary>Keeps a problem if there is room.</summary>
    public bool TryAdd(BadInputException problem)
    {
        if (_problems.Count >= capacity)
        {
            return false;
        }

        _problems.Add(problem);
        return true;
    }

    public void Report(BadInputException problem)
    {
        if (!TryAdd(problem))
        {
            throw problem;
        }
    }

    /// <summary>Runs a step that later steps can do without.</summary>
    public void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (BadInputException problem) when (_problems.Count < capacity)
        {
            _problems.Add(problem);
        }
    }

    /// <summary>Visits each row of a table. A problem in one row does not end the table.</summary>
    [MethodImpl(Hot.Loop)]
    public void ForEachRow(Table table, Action readRow)
    {
        for (var file = table.File; table.MoveNext(); )
        {
            file.Rows++;
            if (Collects)
            {
                Attempt(readRow);
            }
            else
            {
                readRow();
            }
        }
    }
}
