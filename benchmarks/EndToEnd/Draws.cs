using System.IO.Hashing;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace GotEval.EndToEnd;

/// <summary>Random numbers that are a function of an index and a stream, so that rows can be made in any order.</summary>
internal static class Draws
{
    /// <summary>Above this mean, the normal curve is close enough and far cheaper.</summary>
    private const double LargeMean = 30;

    /// <summary>Strictly between 0 and 1.</summary>
    public static double Uniform(long index, int stream) =>
        ((XxHash3.HashToUInt64(MemoryMarshal.AsBytes([index]), stream) >> 12) + 0.5) / (1L << 52);

    /// <summary>A factor within 30% of one.</summary>
    public static double Stray(long index, int stream) => 0.7 + (0.6 * Uniform(index, stream));

    public static int Poisson(double mean, long index, int stream)
    {
        var rest = Uniform(index, stream);
        if (mean > LargeMean)
        {
            return (int)Math.Max(0, Math.Round(Normal.InvCDF(mean, Math.Sqrt(mean), rest)));
        }

        var count = 0;
        for (var chance = Math.Exp(-mean); rest > chance && chance > 0; chance *= mean / ++count)
        {
            rest -= chance;
        }

        return count;
    }
}
