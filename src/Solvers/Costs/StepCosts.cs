using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Costs among locales at several steps of time: the lane's own cost, plus a charge for each step by which the source is early or late.
/// A place is numbered step × locales + locale. Only the table of the locales is kept.
/// </summary>
internal sealed class StepCosts(CostMatrix space, int steps, double early, double late)
{
    public CostMatrix Space => space;

    public int Locales => space.Rows;

    public int Steps => steps;

    public double LargestCharge => (steps - 1) * Math.Max(early, late);

    [MethodImpl(Hot.Inline)]
    public double Charge(int fromStep, int toStep) => double.MaxNative((toStep - fromStep) * early, (fromStep - toStep) * late);

    /// <summary>The start of a locale's costs to all locales, padded for <see cref="RowScan"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public ref double Row(int locale) => ref space.Values[space.RowStart(locale)];

    [MethodImpl(Hot.Inline)]
    public double Cost(int from, int to)
    {
        var ((fromStep, origin), (toStep, destination)) = (Math.DivRem(from, Locales), Math.DivRem(to, Locales));
        return space.Values[space.RowStart(origin) + destination] + Charge(fromStep, toStep);
    }

    /// <summary>Writes the costs from one place to every place, or else from every place to it.</summary>
    [MethodImpl(Hot.Loop)]
    public void WriteLanes(int place, bool inward, Span<double> costs)
    {
        var (own, locale) = Math.DivRem(place, Locales);
        var first = costs[..Locales];
        for (var other = 0; other < first.Length; other++)
        {
            first[other] = space.Values[inward && !space.IsSymmetric ? space.RowStart(other) + locale : space.RowStart(locale) + other];
        }

        for (var step = steps - 1; step >= 0; step--)
        {
            var charge = inward ? Charge(step, own) : Charge(own, step);
            var block = costs.Slice(step * first.Length, first.Length);
            for (var other = 0; other < block.Length; other++)
            {
                block[other] = first[other] + charge;
            }
        }
    }
}
