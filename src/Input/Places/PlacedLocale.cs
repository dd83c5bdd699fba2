using GotEval.Contracts;
using GotEval.Input.Tables;
using GotEval.Solvers;

namespace GotEval.Input.Places;

/// <summary>A locale on the sphere, and where its table has it.</summary>
internal sealed record PlacedLocale(Locale Locale, FileReading File, long Line)
{
    public (double X, double Y) Point => (Locale.X, Locale.Y);

    /// <summary>The great-circle distance in km, precise enough to judge by.</summary>
    public static double Distance((double X, double Y) a, (double X, double Y) b)
    {
        var (from, to, apart) = (double.DegreesToRadians(a.Y), double.DegreesToRadians(b.Y), double.DegreesToRadians(a.X - b.X));
        return CostMatrix.EarthRadiusKm
            * Math.Acos(Math.Clamp((Math.Sin(from) * Math.Sin(to)) + (Math.Cos(from) * Math.Cos(to) * Math.Cos(apart)), -1, 1));
    }

    /// <summary>Whether a point has the decimals of a measured place, which made-up examples seldom have.</summary>
    public static bool IsPrecise(Locale locale) => Math.Round(locale.X, 1) != locale.X || Math.Round(locale.Y, 1) != locale.Y;
}
