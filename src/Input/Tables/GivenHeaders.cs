using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>The user's <c>--header</c> options: the names of the columns, for tables whose files have none.</summary>
internal sealed class GivenHeaders
{
    private readonly Dictionary<TableKind, string[]> _headers = [];

    public GivenHeaders(IEnumerable<string> options)
    {
        foreach (var option in options.Distinct())
        {
            if (option?.Split('=', 2) is not [var word, var list] || ColumnNames.TableOf(word) is not { } table || !list.Contains(','))
            {
                throw new BadInputException(
                    $"--header {Wording.Quote(option)} must be TABLE=NAME,NAME,..., such as actuals=product,period,actual,locale."
                );
            }

            if (!_headers.TryAdd(table, list.Split(',', StringSplitOptions.TrimEntries)))
            {
                throw new BadInputException($"--header is given twice for {Wording.Quote(word)}. Give it once for each table.");
            }
        }
    }

    public string[]? Of(TableKind table) => _headers.GetValueOrDefault(table);
}
