using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>The largest cost among points, with the bits that their whole table would give, but without building it.</summary>
internal static class LargestCost
{
    /// <summary>Far more than the rounding of a straight line's square.</summary>
    private const double Margin = 1e-6;

    /// <summary>Costs grow with the straight line between two points, so only the ends of the longest lines are costed.</summary>
    public static double Of(Geography geography)
    {
        var points = geography.Locales.Select(locale => PointOf(locale, geography.Kind)).ToList();
        double[][] axes = [.. Enumerable.Range(0, points[0].Length).Select(axis => points.Select(point => point[axis]).ToArray())];
        var (gaps, squares) = (new double[points.Count], new double[points.Count]);
        var reaches = points.ConvertAll(point =>
        {
            Array.Clear(squares);
            for (var axis = 0; axis < axes.Length; axis++)
            {
                TensorPrimitives.Subtract<double>(axes[axis], point[axis], gaps);
                TensorPrimitives.MultiplyAdd<double>(gaps, gaps, squares, squares);
            }

            return TensorPrimitives.Max<double>(squares);
        });
        var far = reaches.Max() * (1 - Margin);
        return geography
            .InBlocks(Enumerable.Range(0, points.Count).Where(point => reaches[point] >= far))
            .Max(costs => costs.LargestFinite);
    }

    private static double[] PointOf(Locale locale, GeographyKind kind)
    {
        var ((height, ring), (sin, cos)) = (double.SinCosPi(locale.Y / 180), double.SinCosPi(locale.X / 180));
        return kind == GeographyKind.GreatCircle ? [ring * cos, ring * sin, height] : [locale.X, locale.Y];
    }
}
