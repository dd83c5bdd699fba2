using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>A sheet of a workbook, as far as its first rows show it.</summary>
internal sealed record Sheet(string Name, bool IsHidden, TablePreview Preview)
{
    /// <summary>The sheet that the user named, else the only one that best fits the table. It never picks among equals.</summary>
    public static Sheet Choose(List<Sheet> sheets, FileReading file, IReadOnlyList<string> options)
    {
        var filled = sheets.FindAll(sheet => sheet.Preview.HeaderIndex >= 0);
        if (filled.Count == 0)
        {
            throw file.Error("the workbook is empty. It needs a sheet with a header and rows.");
        }

        var prefix = file.TableName + "=";
        var own = options
            .Where(option => option.StartsWith(prefix, StringComparison.Ordinal))
            .Select(option => option[prefix.Length..])
            .ToList();
        var wanted =
            own.Count > 0
                ? own
                :
                [
                    .. options.Where(option =>
                        !Enum.TryParse<TableKind>(option.Split('=')[0], ignoreCase: true, out _) || !option.Contains('=')
                    ),
                ];
        var best = filled.FindAll(sheet => wanted.Contains(sheet.Name, StringComparer.OrdinalIgnoreCase));
        if (best.Count == 0 && (own.Count > 0 || (wanted.Count > 0 && filled.Count > 1)))
        {
            throw file.Error(
                $"there is no sheet {Wording.List(wanted)} with rows, only {Names(filled)}. Choose one with --sheet {prefix}NAME."
            );
        }

        best = [.. (best.Count > 0 ? best : filled).GroupBy(sheet => sheet.Fit(file)).MaxBy(group => group.Key)!];
        if (best is not [var only])
        {
            throw file.Error($"the {file.TableName} could be in any of the sheets {Names(best)}. Choose one with --sheet {prefix}NAME.");
        }

        if (wanted.Count == 0 && filled.Count(sheet => sheet.Preview.Header.Length > 1) > 1)
        {
            file.Note(
                $"read the {file.TableName} from the sheet {Wording.Quote(only.Name)} alone. To choose another, give --sheet {prefix}NAME."
            );
        }

        return only;
    }

    private static string Names(List<Sheet> sheets) => Wording.List(sheets.Select(sheet => sheet.Name));

    private (bool IsTable, bool IsShown, bool IsNamedForIt, bool HasItsColumn, bool HasUsualNames) Fit(FileReading file)
    {
        Role[] telling = file.Table switch
        {
            TableKind.Actuals => [Role.Actual],
            TableKind.Locales => [Role.Latitude, Role.X],
            TableKind.Costs => [Role.From],
            TableKind.Products => [Role.Product],
            _ => [Role.Forecast],
        };
        return (
            Preview.Header.Length > 1,
            !IsHidden,
            ColumnNames.Fold(Name).TrimEnd('s') == file.TableName.TrimEnd('s'),
            telling.SelectMany(ColumnNames.Tiers).Any(names => Preview.Header.Any(name => names.Contains(ColumnNames.Fold(name)))),
            Preview.KnownNames > 1
        );
    }
}
