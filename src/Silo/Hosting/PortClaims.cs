using System.Net;
using System.Net.Sockets;
using GotEval.Contracts;

namespace GotEval.Silo.Hosting;

/// <summary>Picks TCP ports so that several silos can start on one machine at the same moment.</summary>
/// <remarks>
/// A silo must know its ports seconds before it listens on them. Meanwhile it holds the loopback UDP port of the
/// same number, which tells other silos to move on, and which the system frees when the process dies.
/// </remarks>
internal sealed class PortClaims : IDisposable
{
    private const int PortsToTry = 200;

    private readonly List<Socket> _claims = [];

    /// <summary>The port that was asked for, or else the first free one from <paramref name="usual"/>.</summary>
    /// <exception cref="BadInputException">The port is taken, or the address is not one of this machine.</exception>
    public int Claim(IPAddress address, int? asked, int usual, string option)
    {
        if (asked is { } port)
        {
            return port is > 0 and <= IPEndPoint.MaxPort && IsFree(address, port)
                ? port
                : throw new BadInputException(
                    $"{option} {port} is in use or not allowed. Give a free port from 1024 to 65535, or leave the option out."
                );
        }

        return Enumerable.Range(usual, PortsToTry).FirstOrDefault(candidate => TryClaim(address, candidate)) is var free and > 0
            ? free
            : throw new BadInputException($"No port from {usual} to {usual + PortsToTry - 1} is free. Name one with {option}.");
    }

    public void Dispose() => _claims.ForEach(claim => claim.Dispose());

    private static bool IsFree(IPAddress address, int port)
    {
        using var trial = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        return TryBind(trial, address, port);
    }

    private static bool TryBind(Socket socket, IPAddress address, int port)
    {
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            return true;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode == SocketError.AddressNotAvailable
                ? throw new BadInputException(
                    $"{address} is not an address of this machine. Give --address one that other silos and clients can reach."
                )
                : false;
        }
    }

    private bool TryClaim(IPAddress address, int port)
    {
        _claims.Add(new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp));
        return IsFree(address, port) && TryBind(_claims[^1], IPAddress.Loopback, port);
    }
}
