using GotEval.Grains.Cells;

namespace GotEval.Engine.Tests;

public sealed class TurnQueueTests
{
    [Fact]
    public void A_small_run_goes_before_a_night_then_takes_turns_with_it_and_closing_loses_none()
    {
        var queue = new TurnQueue<char, string>();
        Array.ForEach(["n1", "n2", "n3", "n4", "a1", "b1", "b2"], batch => queue.Add(batch[0], batch));

        queue.Close();

        Assert.Equal(["b1", "a1", "n1", "b2", "n2", "n3", "n4", null], Enumerable.Range(0, 8).Select(_ => queue.Take()));
        Assert.Throws<ObjectDisposedException>(() => queue.Add('n', "n5"));
    }
}
