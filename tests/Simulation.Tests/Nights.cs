using GotEval.Input;

namespace GotEval.Simulation.Tests;

/// <summary>The files of the story, which are small so that a schedule is quick.</summary>
internal sealed class Nights
{
    private readonly ScratchFolder _files;

    public Nights(ScratchFolder files)
    {
        _files = files;
        var all = new Catalogue(Products: 4, Periods: 3, Locales: 5, Models: 2).WriteTo(files.PathOf("all"));
        FirstFiles = [Part("forecasts.csv", all[1], isLast: false), Part("actuals.csv", all[3], isLast: false), all[5]];
        First = InputOf(FirstFiles);
        Second = InputOf([Part("f2.csv", all[1], isLast: true), Part("a2.csv", all[3], isLast: true), all[5]]);
        (Late, Later) = (ActualsIn([1], 999), ActualsIn([0, 2], 555));
    }

    /// <summary>The paths of the first night's forecasts, actuals and locales.</summary>
    public string[] FirstFiles { get; }

    /// <summary>Two periods.</summary>
    public InputSet First { get; }

    /// <summary>A third period.</summary>
    public InputSet Second { get; }

    /// <summary>A correction to the first night.</summary>
    public IReadOnlyList<InputSource> Late { get; }

    /// <summary>A correction to both nights.</summary>
    public IReadOnlyList<InputSource> Later { get; }

    private static InputSet InputOf(string[] paths) =>
        new()
        {
            Forecasts = [InputSource.FromFile(paths[0])],
            Actuals = [InputSource.FromFile(paths[1])],
            Locales = [InputSource.FromFile(paths[2])],
        };

    private string Part(string name, string path, bool isLast) =>
        _files.Write(
            name,
            string.Join('\n', File.ReadLines(path).Where((line, index) => index == 0 || line.Contains(Catalogue.PeriodAt(2)) == isLast))
        );

    private IReadOnlyList<InputSource> ActualsIn(int[] periods, int value)
    {
        var rows = periods.Select(period => $"{Catalogue.ProductAt(3)},{Catalogue.PeriodAt(period)},{Catalogue.LocaleAt(2)},{value}\n");
        return [InputSource.FromFile(_files.Write($"{value}.csv", "product,period,locale,actual\n" + string.Concat(rows)))];
    }
}
