using GotEval.Input;

namespace GotEval.Running.Feeding;

/// <summary>A file of forecasts or actuals in the inbox.</summary>
/// <param name="Table">Which table it holds.</param>
/// <param name="Source">Its bytes.</param>
/// <param name="Night">The first night that names it. The default for a path with no date.</param>
/// <param name="IsOwn">Whether it is of the night that is starting.</param>
internal sealed record NightFile(string Table, InputSource Source, DateTimeOffset Night, bool IsOwn)
{
    public string Key => $"{Table}/{Source.Name}";

    public bool HasActuals => Table != "forecasts";
}
