using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>Allocates the arrays that hold batches, without clearing them.</summary>
/// <remarks>
/// Touching fresh memory one small page at a time can cost as much as parsing, most of all in a virtual machine. Linux gives huge pages on
/// request.
/// </remarks>
internal static class LargeArray
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    public static T[] Allocate<T>(int length)
        where T : unmanaged
    {
        var bytes = (long)length * Unsafe.SizeOf<T>();
        var useHugePages = OperatingSystem.IsLinux() && bytes >= 2 * HugePage;
        var array = GC.AllocateUninitializedArray<T>(length, pinned: useHugePages);
        if (useHugePages)
        {
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);
            var skipped = -start & (HugePage - 1);

            // It is only advice, so a refusal changes nothing.
            _ = Advise(start + skipped, (nuint)(bytes - skipped) & ~(nuint)(HugePage - 1), AdviseHugePages);
        }

        return array;
    }

    /// <summary>Only a hint, so it does no harm if the array has moved.</summary>
    [MethodImpl(Hot.Inline)]
    public static unsafe void Prefetch<T>(in T item)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref Unsafe.AsRef(in item)));
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint length, int advice);
}
