using GotEval.Grains.Cells;

namespace GotEval.Engine.Tests;

public sealed class TurnQueueTests
{
    [Fact]
    public void A_small_run_waits_for_one_batch_of_a_night_and_closing_loses_none()
    {
        var queue = new TurnQueue<char, string>();
        Array.ForEach(["n1", "n2", "n3", "n4", "a1", "b1", "b2"], batch => queue.Add(batch[0], batch));

        queue.Close();

        Assert.Equal(["n1", "a1", "b1", "n2", "b2", "n3", "n4", null], Enumerable.Range(0, 8).Select(_ => queue.Take()));
        Assert.Throws<ObjectDisposedException>(() => queue.Add('n', "n5"));
    }
}
