using System.Globalization;

namespace GotEval.Generator;

/// <summary>A row of the sample's locale table.</summary>
internal sealed record State(string Id, double Latitude, double Longitude, double Population)
{
    /// <summary>Whether the state has neighbours by land.</summary>
    public bool IsContiguous => Id is not ("AK" or "HI" or "PR");

    public static State[] ReadAll(string path) =>
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(row => new State(row[0], Number(row[2]), Number(row[3]), Number(row[4]))),
        ];

    /// <summary>
    /// Ranks states by distance, which is all that the simulation needs. A degree of longitude is about 0.78 of one of latitude here.
    /// </summary>
    public double Remoteness(State other) => double.Hypot(Latitude - other.Latitude, 0.78 * (Longitude - other.Longitude));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
