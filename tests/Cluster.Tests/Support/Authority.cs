using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace GotEval.Cluster.Tests;

/// <summary>A throwaway certificate authority: a root, or an intermediate under another.</summary>
internal sealed class Authority : IDisposable
{
    private readonly Authority? _parent;

    public Authority(Authority? parent = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(parent is null ? "CN=Test authority" : "CN=Test intermediate", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        _parent = parent;
        Certificate = parent is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-3), DateTimeOffset.UtcNow.AddDays(3))
            : Sign(request, parent.Certificate, days: 2).CopyWithPrivateKey(key);
    }

    public X509Certificate2 Certificate { get; }

    public Authority Root => _parent?.Root ?? this;

    /// <summary>A certificate for loopback, with its key.</summary>
    /// <param name="issuer">Whom it names as its issuer.</param>
    /// <param name="signer">Who really signs it, if another.</param>
    /// <param name="days">When it expires.</param>
    public static X509Certificate2 Member(X509Certificate2 issuer, X509Certificate2? signer = null, double days = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test member", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return Sign(request, issuer, days, signer).CopyWithPrivateKey(key);
    }

    /// <summary>Fills a folder for <c>GOTEVAL_TLS_FOLDER</c> with a new certificate, and trust in this one's root and any others.</summary>
    public string Issue(string folder, params Authority[] alsoTrusted)
    {
        using var certificate = Member(Certificate);
        using var key = certificate.GetECDsaPrivateKey()!;
        Directory.CreateDirectory(folder);
        File.WriteAllLines(
            Path.Combine(folder, "tls.crt"),
            [certificate.ExportCertificatePem(), _parent is null ? "" : Certificate.ExportCertificatePem()]
        );
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        File.WriteAllLines(
            Path.Combine(folder, "ca.crt"),
            alsoTrusted.Append(Root).Select(authority => authority.Certificate.ExportCertificatePem())
        );
        return folder;
    }

    public void Dispose() => Certificate.Dispose();

    private static X509Certificate2 Sign(CertificateRequest request, X509Certificate2 issuer, double days, X509Certificate2? signer = null)
    {
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(issuer, includeKeyIdentifier: true, includeIssuerAndSerial: false)
        );
        using var key = (signer ?? issuer).GetECDsaPrivateKey()!;
        return request.Create(
            issuer.SubjectName,
            X509SignatureGenerator.CreateForECDsa(key),
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(days),
            RandomNumberGenerator.GetBytes(8)
        );
    }
}
