using System.Runtime.CompilerServices;
#if !CHECK_BOUNDS
using System.Runtime.InteropServices;
#endif

namespace GotEval.Solvers;

/// <summary>
/// An array that a solver reuses and that only grows. The solvers chase indices that they made themselves,
/// so bounds are checked only in a Debug build or with <c>-p:CheckBounds=true</c>.
/// </summary>
internal struct Buffer<T>
    where T : unmanaged
{
    private T[]? _items;

    public readonly int Capacity => _items?.Length ?? 0;

    public readonly ref T this[int index]
    {
        [MethodImpl(Hot.Inline)]
#if CHECK_BOUNDS
        get => ref _items![index];
#else
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_items!), (nuint)(uint)index);
#endif
    }

    /// <summary>Makes room for at least this many items, keeping those that are there.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reserve(int length)
    {
        if (_items is null || _items.Length < length)
        {
            Grow(length);
        }
    }

    /// <summary>Makes room for this many items and sets them all to zero.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reset(int length)
    {
        Reserve(length);
        First(length).Clear();
    }

    /// <summary>Makes room for this many items and sets them all to one value.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reset(int length, T value)
    {
        Reserve(length);
        First(length).Fill(value);
    }

    [MethodImpl(Hot.Inline)]
    public readonly Span<T> First(int length) => new(_items, 0, length);

    [MethodImpl(Hot.Inline)]
    public readonly Span<T> Slice(int start, int length) => new(_items, start, length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int length) => Array.Resize(ref _items, (int)Math.Min(Array.MaxLength, Math.Max(length + 8L, Capacity * 3L / 2)));
}
