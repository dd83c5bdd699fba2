using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GotEval.Input.Fields;

/// <summary>Numbers the distinct texts of a column in order of first sight, and allocates only for a new one.</summary>
/// <remarks>
/// Every key of every row passes through here. Each slot holds the first and last four characters of its text, which settles
/// equality for a short id without a visit to the string.
/// </remarks>
internal sealed class LabelTable
{
    private const int Ends = 4;

    private readonly List<string> _labels = [];

    // Unknown to whoever writes a file, so that no file can be built to collide.
    private readonly ulong _seed = (ulong)Random.Shared.NextInt64();
    private Slot[] _slots = new Slot[64];
    private Slot _last;

    public IReadOnlyList<string> Labels => _labels;

    public int Count => _labels.Count;

    /// <summary>The index of a text. Most rows repeat the text of the row before, which needs no hash.</summary>
    [MethodImpl(Hot.Loop)]
    public int Add(ReadOnlySpan<char> text)
    {
        var (head, tail) = EndsOf(text);
        if (Holds(_last, head, tail, text))
        {
            return _last.Number - 1;
        }

        var slots = _slots;
        for (var at = Hash(head, tail, text); ; at++)
        {
            ref var slot = ref slots[at & (slots.Length - 1)];
            if (slot.Number == 0)
            {
                return Insert(ref slot, head, tail, text);
            }

            if (Holds(slot, head, tail, text))
            {
                _last = slot;
                return slot.Number - 1;
            }
        }
    }

    public bool Contains(ReadOnlySpan<char> text)
    {
        var (head, tail) = EndsOf(text);
        var at = Hash(head, tail, text);
        while (_slots[at & (_slots.Length - 1)] is { Number: not 0 } slot && !Holds(slot, head, tail, text))
        {
            at++;
        }

        return _slots[at & (_slots.Length - 1)].Number != 0;
    }

    [MethodImpl(Hot.Inline)]
    private static (ulong Head, ulong Tail) EndsOf(ReadOnlySpan<char> text) =>
        text.Length >= Ends ? (Pack(text), Pack(text[^Ends..]))
        : text.IsEmpty ? (0, 0)
        : (text[0] | ((ulong)text[text.Length / 2] << 16), text[^1]);

    [MethodImpl(Hot.Inline)]
    private static ulong Pack(ReadOnlySpan<char> text) => MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(text));

    [MethodImpl(Hot.Inline)]
    private static ulong Mix(ulong a, ulong b) => (ulong)(Math.BigMul(a, b) >> 64) ^ (a * b);

    [MethodImpl(Hot.Inline)]
    private bool Holds(in Slot slot, ulong head, ulong tail, ReadOnlySpan<char> text) =>
        slot.Head == head
        && slot.Tail == tail
        && slot.Length == text.Length
        && slot.Number != 0
        && (text.Length <= 2 * Ends || text.SequenceEqual(_labels[slot.Number - 1]));

    [MethodImpl(Hot.Inline)]
    private int Hash(ulong head, ulong tail, ReadOnlySpan<char> text)
    {
        const ulong Golden = 0x9e37_79b9_7f4a_7c15;
        var hash = Mix(head ^ _seed, Golden) + (ulong)text.Length;
        for (var at = Ends; at < text.Length - Ends; at += Ends)
        {
            hash = Mix(hash ^ Pack(text[at..]), Golden);
        }

        return (int)Mix(hash ^ tail, Golden);
    }

    private int Insert(ref Slot slot, ulong head, ulong tail, ReadOnlySpan<char> text)
    {
        _labels.Add(text.ToString());
        _last = slot = new Slot(head, tail, text.Length, _labels.Count);
        if (_labels.Count > _slots.Length / 2)
        {
            Grow();
        }

        return _labels.Count - 1;
    }

    [MethodImpl(Hot.Loop)]
    private void Grow()
    {
        var larger = new Slot[_slots.Length * 2];
        foreach (var slot in _slots)
        {
            if (slot.Number != 0)
            {
                var at = Hash(slot.Head, slot.Tail, _labels[slot.Number - 1]);
                while (larger[at & (larger.Length - 1)].Number != 0)
                {
                    at++;
                }

                larger[at & (larger.Length - 1)] = slot;
            }
        }

        _slots = larger;
    }

    /// <summary>A text's ends, its length, and its index plus one, which leaves zero for an empty slot.</summary>
    private readonly record struct Slot(ulong Head, ulong Tail, int Length, int Number);
}
