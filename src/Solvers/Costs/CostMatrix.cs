using System.Globalization;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace GotEval.Solvers;

/// <summary>
/// The cost of moving one unit from each source locale (a row) to each target locale (a column).
/// Positive infinity forbids a lane. A table is immutable, and any number of threads may share it.
/// </summary>
public sealed class CostMatrix
{
    /// <summary>The most rows, and the most columns, that a table may have. It takes eight bytes a lane.</summary>
    public const int MaxLocales = 12_000;

    /// <summary>The largest finite cost, chosen so that no sum of costs overflows.</summary>
    public const double MaxCost = 1e200;

    /// <summary>The mean radius of the Earth in kilometres.</summary>
    public const double EarthRadiusKm = 6371.0088;

    private readonly AlignedValues _values;
    private readonly int _stride;

    private CostMatrix(int rows, int columns, Action<int, Span<double>> write)
        : this(rows, columns, [], (_, row, costs) => write(row, costs)) { }

    private CostMatrix(int rows, int columns, ReadOnlySpan<double> given, Action<ReadOnlySpan<double>, int, Span<double>> write)
    {
        CheckSize(rows, columns);
        Rows = rows;
        Columns = columns;
        _stride = RowScan.Padded(columns);
        _values = new AlignedValues(rows * _stride);
        for (var row = 0; row < rows; row++)
        {
            var padded = Values.AsSpan(RowStart(row), _stride);
            write(given, row, padded[..columns]);
            padded[columns..].Fill(double.PositiveInfinity);
            var (largest, forbids) = Inspect(row, padded[..columns]);
            LargestFinite = Math.Max(LargestFinite, largest);
            HasForbiddenLanes |= forbids;
        }

        ResemblesMetric = CostStructure.ResemblesMetric(this);
        IsSymmetric = CostStructure.IsSymmetric(this);
    }

    private CostMatrix(StepCosts steps)
    {
        Steps = steps;
        Rows = Columns = steps.Locales * steps.Steps;
        LargestFinite = steps.Space.LargestFinite + steps.LargestCharge;
        (HasForbiddenLanes, ResemblesMetric) = (steps.Space.HasForbiddenLanes, steps.Space.ResemblesMetric);
    }

    /// <summary>The number of source locales.</summary>
    public int Rows { get; }

    /// <summary>The number of target locales.</summary>
    public int Columns { get; }

    /// <summary>The largest cost of an allowed lane, or zero when every lane is forbidden.</summary>
    public double LargestFinite { get; }

    /// <summary>Whether any lane is forbidden.</summary>
    public bool HasForbiddenLanes { get; }

    /// <summary>The rows, each padded with forbidden lanes to a whole number of vectors.</summary>
    internal double[] Values => _values.Array;

    /// <summary>Set for a table over steps of time, which has no <see cref="Values"/> of its own.</summary>
    internal StepCosts? Steps { get; }

    internal bool ResemblesMetric { get; }

    /// <summary>Whether a row can be read in place of the column of the same locale.</summary>
    internal bool IsSymmetric { get; }

    /// <summary>The cost of one lane.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The table has no such lane.</exception>
    public double this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns, nameof(column));
            return Steps?.Cost(row, column) ?? Values[RowStart(row) + column];
        }
    }

    /// <summary>Distances along a sphere, in the unit of <paramref name="radius"/>, between points given in degrees.</summary>
    /// <exception cref="ArgumentException">A point or the radius is invalid, or there are too many points.</exception>
    public static CostMatrix GreatCircle(ReadOnlySpan<double> latitudes, ReadOnlySpan<double> longitudes, double radius = EarthRadiusKm)
    {
        CheckPoints(latitudes, longitudes);
        Require.Positive(radius);
        var sphere = new SpherePoints(latitudes, longitudes, radius);
        return new CostMatrix(latitudes.Length, latitudes.Length, sphere.WriteDistances);
    }

    /// <summary>Straight-line distances between points of a plane.</summary>
    /// <exception cref="ArgumentException">A coordinate is not finite, or there are too many points.</exception>
    public static CostMatrix Euclidean(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        CheckPoints(x, y);
        double[] xs = [.. x],
            ys = [.. y];
        return new CostMatrix(xs.Length, xs.Length, (row, costs) =>
        {
            for (var column = 0; column < costs.Length; column++)
            {
                // An overflow must be refused as too large, not mistaken for a forbidden lane.
                costs[column] = Math.Min(double.Hypot(xs[row] - xs[column], ys[row] - ys[column]), double.MaxValue);
            }
        });
    }

    /// <summary>A copy of the given costs, listed row after row. They need not be symmetric or a metric.</summary>
    /// <exception cref="ArgumentException">A cost is negative or NaN, or the sizes disagree or are too large.</exception>
    public static CostMatrix FromValues(int rows, int columns, ReadOnlySpan<double> rowMajor)
    {
        CheckSize(rows, columns);
        if (rowMajor.Length != rows * columns)
        {
            throw new ArgumentException(
                $"A table of {rows} by {columns} needs {rows * columns} costs, not {rowMajor.Length}.",
                nameof(rowMajor)
            );
        }

        return new CostMatrix(rows, columns, rowMajor, (given, row, costs) => given.Slice(row * columns, columns).CopyTo(costs));
    }

    /// <summary>A copy of a MathNet matrix of costs.</summary>
    /// <exception cref="ArgumentException">A cost is negative or NaN, or the matrix is too large.</exception>
    public static CostMatrix FromMatrix(Matrix<double> costs)
    {
        ArgumentNullException.ThrowIfNull(costs);
        return new CostMatrix(costs.RowCount, costs.ColumnCount, (row, copy) => costs.Row(row).ToArray().CopyTo(copy));
    }

    /// <summary>The table with every cost raised to a positive power. Forbidden lanes stay forbidden.</summary>
    /// <exception cref="ArgumentException">The power is not positive, or takes a cost above <see cref="MaxCost"/>.</exception>
    public CostMatrix Pow(double power)
    {
        Require.Positive(power);
        return power == 1 ? this : new CostMatrix(Rows, Columns, (row, costs) =>
            {
                for (var column = 0; column < costs.Length; column++)
                {
                    var cost = Values[RowStart(row) + column];
                    costs[column] = double.IsFinite(cost)
                        ? Math.Min(power == 2 ? cost * cost : Math.Pow(cost, power), double.MaxValue)
                        : cost;
                }
            });
    }

    /// <summary>This square table at several steps of time, with a charge for each step by which a source is early or late.</summary>
    internal CostMatrix OverSteps(int steps, double early, double late) => new(new StepCosts(this, steps, early, late));

    /// <summary>Where a row starts in <see cref="Values"/>.</summary>
    internal int RowStart(int row) => _values.Start + (row * _stride);

    private static void CheckSize(int rows, int columns)
    {
        if (Math.Min(rows, columns) < 1 || Math.Max(rows, columns) > MaxLocales)
        {
            throw new ArgumentException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A cost table has from 1 to {MaxLocales:N0} locales a side, but this one is {rows:N0} by {columns:N0}."
                )
            );
        }
    }

    private static void CheckPoints(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (first.Length != second.Length)
        {
            throw new ArgumentException(
                $"Every point needs two coordinates, but there are {first.Length} of one and {second.Length} of the other."
            );
        }

        CheckSize(first.Length, first.Length);
        for (var point = 0; point < first.Length; point++)
        {
            if (!double.IsFinite(first[point]) || !double.IsFinite(second[point]))
            {
                throw new ArgumentException($"The coordinates of point {point} are not finite numbers.");
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static (double Largest, bool Forbids) Inspect(int row, ReadOnlySpan<double> costs)
    {
        var (largest, forbids) = (0.0, false);
        for (var column = 0; column < costs.Length; column++)
        {
            var cost = costs[column];
            if (cost is >= 0 and <= MaxCost)
            {
                largest = double.MaxNative(cost, largest);
            }
            else
            {
                forbids = double.IsPositiveInfinity(cost) ? true : throw InvalidCost(row, column, cost);
            }
        }

        return (largest, forbids);
    }

    private static ArgumentException InvalidCost(int row, int column, double cost) =>
        new(
            string.Create(
                CultureInfo.InvariantCulture,
                $"The cost in row {row}, column {column} is {cost}. A cost is from 0 to {MaxCost}, or infinity for a forbidden lane."
            )
        );
}
