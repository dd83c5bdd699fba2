using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>Where a demand table keeps its keys and values. A key with no column is -1.</summary>
internal sealed class DemandLayout
{
    public int Product { get; set; } = -1;

    public int Period { get; set; } = -1;

    public int Locale { get; set; } = -1;

    /// <summary>The series id that is split into other keys.</summary>
    public int Id { get; set; } = -1;

    public int Model { get; set; } = -1;

    public int Horizon { get; set; } = -1;

    public int Cutoff { get; set; } = -1;

    /// <summary>The model of every row, when the file's name gives it.</summary>
    public string? FileModel { get; set; }

    /// <summary>The date on which each value was published.</summary>
    public int AsOf { get; set; } = -1;

    /// <summary>Tells the kinds of row apart, in a table with several for each forecast.</summary>
    public ForecastRows? Kinds { get; set; }

    /// <summary>What a bad locale in this table may really call for.</summary>
    public string LocaleHint { get; set; } = "";

    public List<ValueColumn> Values { get; } = [];
}

/// <summary>A column of forecasts or actuals. In a wide table, its name is part of each value's key.</summary>
/// <param name="Column">Its place in the table.</param>
/// <param name="IsActual">Whether it holds actuals.</param>
/// <param name="Numbers">The numbers that share its decimal mark.</param>
/// <param name="Names">Which key its name gives, if any.</param>
internal sealed record ValueColumn(int Column, bool IsActual, NumberColumn Numbers, Role? Names = null);
