// The solvers on their own: package GotEval.Solvers.
using GotEval.Solvers;
using MathNet.Numerics.LinearAlgebra;

var solver = TransportSolvers.Create(TransportSolvers.Default);

var towns = CostMatrix.Euclidean(x: [0, 100], y: [0, 0]);
var fromSpans = solver.Solve(new TransportProblem(towns, source: [3, 1], target: [1, 3]));
Console.WriteLine($"spans: {fromSpans.Status}, got {fromSpans.Distance:0.###}, {fromSpans.Plan.Count} lanes");

var table = CostMatrix.FromMatrix(Matrix<double>.Build.DenseOfRowArrays([0, 100], [100, 0]));
var fromVectors = solver.Solve(new TransportProblem(table, Vector<double>.Build.Dense([3, 1]), Vector<double>.Build.Dense([1, 3])));
Console.WriteLine($"MathNet: {fromVectors.Status}, got {fromVectors.Distance:0.###}, {fromVectors.Plan.Count} lanes");
