namespace GotEval.Grains.Work;

/// <summary>Keeps the most recently used values. Callers who ask at once share one load, and a failed load is tried again.</summary>
internal sealed class RecentValues<TKey, TValue>(int capacity, Func<TKey, Task<TValue>> load)
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, Task<TValue>> _values = [];

    public Task<TValue> GetAsync(TKey key)
    {
        lock (_values)
        {
            if (!_values.Remove(key, out var value) || value.IsFaulted || value.IsCanceled)
            {
                value = Task.Run(() => load(key));
            }

            _values.Add(key, value);
            if (_values.Count > capacity)
            {
                _values.RemoveAt(0);
            }

            return value;
        }
    }
}
