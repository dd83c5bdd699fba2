using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GotEval.Contracts;
using Orleans.Connections.Security;

namespace GotEval.Client.Clustering;

/// <summary>Both ends of a connection show a certificate, and each accepts only one that the cluster's own authority issued.</summary>
/// <remarks>Host names are not compared: silos are dialled by the addresses in the membership table, which change with every pod.</remarks>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    /// <exception cref="BadInputException">A file is missing or unusable, or the peers would refuse this certificate.</exception>
    public static MutualTls Load(string folder)
    {
        try
        {
            using var pair = X509Certificate2.CreateFromPemFile(Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(Path.Combine(folder, "ca.crt"));

            // Windows cannot use a key that exists only in memory for TLS, and this round trip gives it a stored one.
            var tls = new MutualTls(X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), authorities);
            return tls.Trusts(pair)
                ? tls
                : throw new CryptographicException("ca.crt lacks the authority that issued tls.crt, or one of them has expired");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"The TLS folder '{folder}' cannot be used: {error.Message.TrimEnd('.')}. "
                    + "It must hold tls.crt, tls.key and ca.crt in PEM form."
            );
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "goteval";
    }

    private bool Trusts(X509Certificate2? certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
    }
}
