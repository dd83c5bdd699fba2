using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GotEval.Solvers;

/// <summary>
/// The simplex's first basis. It fills lanes in order of their cost less the mean costs of their row and column.
/// The means stand in for the unknown potentials, so remote locales are served before their few good lanes are taken,
/// and about half the pivots of a plain cheapest-first start remain.
/// </summary>
internal sealed class GreedyStart
{
    private Buffer<long> _unplaced;
    private Buffer<double> _weights;
    private Buffer<double> _rowMeans;
    private Buffer<double> _columnMeans;
    private Buffer<double> _prices;
    private Buffer<double> _folded;

    /// <summary>Builds the tree. What forbidden lanes leave over travels through the root, at a cost above that of any real path.</summary>
    [MethodImpl(Hot.Loop)]
    public void Build(SubTable table, SpanningTree tree, double largestCost, CancellationToken cancellationToken)
    {
        var (rows, root) = (table.Rows, table.Nodes);
        tree.Clear(table);
        _unplaced.Reserve(root);
        table.Masses.First(root).CopyTo(_unplaced.First(root));
        if (rows > 0)
        {
            Average(table, largestCost);
            Fill(table, tree, cancellationToken);
        }

        for (var node = 0; node < root; node++)
        {
            if (_unplaced[node] > 0)
            {
                tree.Hang(
                    node,
                    root,
                    _unplaced[node],
                    node < rows ? 0
                        : largestCost > 0 ? largestCost * root
                        : 1
                );
            }
        }

        tree.Close();
    }

    /// <summary>Whether the values differ from their mean by under a twentieth of it, on average.</summary>
    [MethodImpl(Hot.Inline)]
    private static bool AreAlike(ReadOnlySpan<double> values)
    {
        var total = FixedOrder.SumOfMagnitudes(values);
        var (mean, deviation) = (total / values.Length, 0.0);
        foreach (var value in values)
        {
            deviation += Math.Abs(value - mean);
        }

        return deviation < total / 20;
    }

    /// <summary>Finds the means, weighted by mass. A sum across a vector depends on its width, so the width is fixed here.</summary>
    [MethodImpl(Hot.Loop)]
    private void Average(SubTable table, double largestCost)
    {
        var (rows, columns, masses) = (table.Rows, table.Columns, table.Masses);
        _weights.Reset(RowScan.Padded(columns));
        _columnMeans.Reset(RowScan.Padded(columns));
        _rowMeans.Reset(RowScan.Padded(rows));
        var (weight, means) = (_weights, _columnMeans);
        var total = 0L;
        foreach (var mass in masses.First(rows))
        {
            total += mass;
        }

        var unit = 1.0 / total;
        for (var column = 0; column < columns; column++)
        {
            weight[column] = masses[rows + column] * unit;
        }

        if (table.Steps is null)
        {
            AverageRows(table, unit, largestCost);
        }
        else
        {
            AverageOverSteps(table, unit);
        }

        // Without geography behind the costs, the means differ by sampling noise alone, and would mislead.
        if (AreAlike(_rowMeans.First(rows)))
        {
            _rowMeans.First(rows).Clear();
            means.First(columns).Clear();
        }

        for (var column = 0; column < columns; column++)
        {
            means[column] = masses[rows + column] > 0 ? means[column] : double.NegativeInfinity;
        }
    }

    [MethodImpl(Hot.Inline)]
    private void AverageRows(SubTable table, double unit, double largestCost)
    {
        var (rows, columns, masses, weight, means) = (table.Rows, table.Columns, table.Masses, _weights, _columnMeans);
        var ceiling = Vector256.Create(largestCost);
        for (var row = 0; row < rows; row++)
        {
            ref var costs = ref table.Row(row);
            var (sum, rowWeight) = (Vector256<double>.Zero, Vector256.Create(masses[row] * unit));
            for (var column = 0; column < columns; column += Vector256<double>.Count)
            {
                var cost = Vector256.MinNative(Vector256.LoadUnsafe(ref costs, (nuint)column), ceiling);
                sum += cost * Vector256.LoadUnsafe(ref weight[column]);
                (Vector256.LoadUnsafe(ref means[column]) + (cost * rowWeight)).StoreUnsafe(ref means[column]);
            }

            _rowMeans[row] = FixedOrder.Sum(sum);
        }
    }

    /// <summary>A cost is a lane's plus a charge, so each mean is that of the lanes plus that of the charges.</summary>
    [MethodImpl(Hot.Loop)]
    private void AverageOverSteps(SubTable table, double unit)
    {
        var costs = table.Steps!.Costs;
        var (locales, steps) = (costs.Locales, costs.Steps);
        _folded.Reset(4 * (locales + steps));
        Span<double> sent = Part(0),
            wanted = Part(1),
            outward = Part(2),
            inward = Part(3);
        for (var node = 0; node < table.Nodes; node++)
        {
            var (step, locale) = Math.DivRem(table.Locales[node], locales);
            var side = node < table.Rows ? sent : wanted;
            side[locale] += table.Masses[node] * unit;
            side[locales + step] += table.Masses[node] * unit;
        }

        for (var (from, ceiling) = (0, costs.Space.LargestFinite); from < locales; from++)
        {
            ref var row = ref costs.Row(from);
            var sum = 0.0;
            for (var to = 0; to < locales; to++)
            {
                var cost = double.MinNative(Unsafe.Add(ref row, to), ceiling);
                sum += cost * wanted[to];
                inward[to] += cost * sent[from];
            }

            outward[from] = sum;
        }

        for (var from = 0; from < steps; from++)
        {
            for (var to = 0; to < steps; to++)
            {
                outward[locales + from] += costs.Charge(from, to) * wanted[locales + to];
                inward[locales + to] += costs.Charge(from, to) * sent[locales + from];
            }
        }

        for (var node = 0; node < table.Nodes; node++)
        {
            var (step, locale) = Math.DivRem(table.Locales[node], locales);
            var means = node < table.Rows ? outward : inward;
            (node < table.Rows ? ref _rowMeans[node] : ref _columnMeans[node - table.Rows]) = means[locale] + means[locales + step];
        }

        Span<double> Part(int index) => _folded.Slice(index * (locales + steps), locales + steps);
    }

    /// <summary>Serves the rows in order of their best lane. A row that finds its column full takes the best open one.</summary>
    [MethodImpl(Hot.Loop)]
    private void Fill(SubTable table, SpanningTree tree, CancellationToken cancellationToken)
    {
        var (rows, columns) = (table.Rows, table.Columns);
        _prices.Reset(RowScan.Padded(rows), double.PositiveInfinity);
        var (left, price, open) = (_unplaced, _prices, _columnMeans);
        var steps = table.Steps;
        steps?.Update(ref open[0]);
        for (var row = 0; row < rows; row++)
        {
            price[row] = steps?.Least(row) ?? RowScan.Least(ref table.Row(row), ref open[0], columns);
        }

        while (RowScan.Least(ref price[0], ref _rowMeans[0], rows) is < double.PositiveInfinity and var least)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var row = RowScan.IndexOf(ref price[0], ref _rowMeans[0], rows, least);
            price[row] = double.PositiveInfinity;
            var best = steps?.Least(row) ?? RowScan.Least(ref table.Row(row), ref open[0], columns);
            if (best == double.PositiveInfinity)
            {
                continue;
            }

            var column = rows + (steps?.IndexOf(row, ref open[0], best) ?? RowScan.IndexOf(ref table.Row(row), ref open[0], columns, best));
            var flow = Math.Min(left[row], left[column]);
            left[row] -= flow;
            left[column] -= flow;
            if (left[column] > 0)
            {
                tree.Hang(row, column, flow, table.Cost(row, column));
                continue;
            }

            tree.Hang(column, row, flow, table.Cost(row, column));
            open[column - rows] = double.NegativeInfinity;
            steps?.UpdateLocale((column - rows) % steps.Costs.Locales, ref open[0]);
            if (left[row] == 0)
            {
                tree.Hang(row, tree.Root, 0, 0);
            }
            else
            {
                price[row] = best;
            }
        }
    }
}
