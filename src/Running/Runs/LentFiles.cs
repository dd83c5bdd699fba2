using System.Collections.Concurrent;
using GotEval.Input;

namespace GotEval.Running.Runs;

/// <summary>The files on disk that a process lets its embedded silo read in place. A job can so name no other path.</summary>
internal sealed class LentFiles
{
    private readonly ConcurrentDictionary<string, InputSource> _files = [];

    public void Lend(string address, InputSource source) => _files[address] = source;

    public InputSource? Find(string address) => _files.GetValueOrDefault(address);

    public void TakeBack(string address) => _files.TryRemove(address, out _);
}
