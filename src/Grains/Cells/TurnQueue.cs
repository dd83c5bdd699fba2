namespace GotEval.Grains.Cells;

/// <summary>A blocking queue in which owners take turns, so that one with little to do never waits behind all of another's work.</summary>
internal sealed class TurnQueue<TOwner, TItem>
    where TOwner : notnull
    where TItem : class
{
    private readonly OrderedDictionary<TOwner, Queue<TItem>> _lines = [];
    private bool _isClosed;

    /// <exception cref="ObjectDisposedException">The queue is closed.</exception>
    public void Add(TOwner owner, TItem item)
    {
        lock (_lines)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            if (!_lines.TryGetValue(owner, out var line))
            {
                // An owner with nothing waiting goes first, as it is likely to need only this one turn.
                _lines.Insert(0, owner, line = new());
            }

            line.Enqueue(item);
            Monitor.Pulse(_lines);
        }
    }

    /// <summary>Waits for an item. Null once the queue is closed and empty.</summary>
    public TItem? Take()
    {
        lock (_lines)
        {
            while (_lines.Count == 0)
            {
                if (_isClosed)
                {
                    return null;
                }

                Monitor.Wait(_lines);
            }

            var (owner, line) = _lines.GetAt(0);
            _lines.RemoveAt(0);
            if (line.Count > 1)
            {
                _lines.Add(owner, line);
            }

            return line.Dequeue();
        }
    }

    public void Close()
    {
        lock (_lines)
        {
            _isClosed = true;
            Monitor.PulseAll(_lines);
        }
    }
}
