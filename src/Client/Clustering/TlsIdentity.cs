using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace GotEval.Client.Clustering;

/// <summary>Reads a certificate, its key and the intermediates that are sent with it. Nothing is fetched to complete the chain.</summary>
internal static class TlsIdentity
{
    public static bool IsUnusable(Exception error) =>
        error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;

    /// <param name="certificates">The certificate, and then any intermediates.</param>
    /// <param name="key">Its key.</param>
    /// <param name="password">The key's password, if it has one.</param>
    public static SslStreamCertificateContext FromPem(byte[] certificates, byte[] key, string? password = null)
    {
        var (certificateText, keyText) = (Encoding.UTF8.GetString(certificates), Encoding.UTF8.GetString(key));
        using var pair = password is null
            ? X509Certificate2.CreateFromPem(certificateText, keyText)
            : X509Certificate2.CreateFromEncryptedPem(certificateText, keyText, password);

        // Windows cannot use a key that exists only in memory for TLS, and this round trip gives it a stored one.
        var own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        return SslStreamCertificateContext.Create(own, CertificatesIn(certificates), offline: true);
    }

    public static SslStreamCertificateContext FromPkcs12(byte[] bundle, string? password)
    {
        var all = X509CertificateLoader.LoadPkcs12Collection(bundle, password);
        var own = all.FirstOrDefault(certificate => certificate.HasPrivateKey) ?? throw new CryptographicException("It holds no key");
        return SslStreamCertificateContext.Create(own, all, offline: true);
    }

    public static X509Certificate2Collection CertificatesIn(byte[] pem)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPem(Encoding.UTF8.GetString(pem));
        return certificates;
    }
}
