using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GotEval.Contracts;
using Orleans.Connections.Security;

namespace GotEval.Client.Clustering;

/// <summary>Both ends of a connection show a certificate, and each accepts only one that leads to the cluster's own authority.</summary>
/// <remarks>
/// Host names are not compared: silos are dialled by the addresses in the membership table, which change with every pod. Each new
/// connection uses the files as they then are.
/// </remarks>
internal sealed class MutualTls
{
    private readonly RenewedFiles<Keys> _files;

    private MutualTls(string folder) =>
        _files = new([Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"), Path.Combine(folder, "ca.crt")], Read);

    /// <inheritdoc cref="RenewedFiles{T}.Refused"/>
    public event Action<string>? Refused
    {
        add => _files.Refused += value;
        remove => _files.Refused -= value;
    }

    /// <exception cref="BadInputException">A file is missing or unusable, or the peers would refuse this certificate.</exception>
    public static MutualTls Load(string folder)
    {
        try
        {
            return new MutualTls(folder);
        }
        catch (Exception error) when (TlsIdentity.IsUnusable(error))
        {
            throw new BadInputException(
                $"The TLS folder '{folder}' cannot be used: {error.Message.TrimEnd('.')}. "
                    + "It must hold tls.crt, tls.key and ca.crt in PEM form."
            );
        }
    }

    public void Configure(TlsOptions options)
    {
        // Orleans insists on one at the start. It cannot send intermediates, so each handshake is given a whole chain instead.
        options.LocalCertificate = _files.Current.Own.TargetCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, sent, _) =>
            Trusts(_files.Current.Authorities, certificate, sent?.ChainPolicy.ExtraStore ?? []);
        options.OnAuthenticateAsServer = (_, handshake) =>
        {
            var ssl = (SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions;
            (ssl.ServerCertificate, ssl.ServerCertificateSelectionCallback, ssl.ServerCertificateContext) = (
                null,
                null,
                _files.Current.Own
            );
            (ssl.CertificateChainPolicy, ssl.AllowTlsResume) = (Offline(), false);
        };
        options.OnAuthenticateAsClient = (_, handshake) =>
        {
            var ssl = (SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions;
            (ssl.ClientCertificates, ssl.LocalCertificateSelectionCallback, ssl.ClientCertificateContext) = (
                null,
                null,
                _files.Current.Own
            );
            ssl.TargetHost = "goteval";
            (ssl.CertificateChainPolicy, ssl.AllowTlsResume) = (Offline(), false);
        };
    }

    /// <summary>Whether a valid chain leads from the certificate to an authority, which need not be a root.</summary>
    public static bool Trusts(
        X509Certificate2Collection authorities,
        X509Certificate2? certificate,
        X509Certificate2Collection intermediates
    )
    {
        using var chain = new X509Chain { ChainPolicy = Offline() };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.ChainPolicy.VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority;
        return certificate is not null
            && chain.Build(certificate)
            && chain.ChainElements.Any(link =>
                authorities.Any(known => known.RawDataMemory.Span.SequenceEqual(link.Certificate.RawDataMemory.Span))
            );
    }

    /// <summary>A peer's certificate must not make this process fetch anything.</summary>
    private static X509ChainPolicy Offline() =>
        new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };

    private static Keys Read(byte[][] files)
    {
        var keys = new Keys(TlsIdentity.FromPem(files[0], files[1]), TlsIdentity.CertificatesIn(files[2]));
        return Trusts(keys.Authorities, keys.Own.TargetCertificate, TlsIdentity.CertificatesIn(files[0]))
            ? keys
            : throw new CryptographicException(
                "tls.crt does not lead to an authority in ca.crt, lacks an intermediate, or one of them has expired"
            );
    }

    private sealed record Keys(SslStreamCertificateContext Own, X509Certificate2Collection Authorities);
}
