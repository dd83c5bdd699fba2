using System.Net.Security;
using GotEval.Client.Clustering;
using GotEval.Contracts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Hosting;

/// <summary>Gives HTTPS the certificate that Kestrel's usual variables name, as it is at each handshake.</summary>
internal static partial class Certificates
{
    private const string Variable = "Kestrel__Certificates__Default__Path";

    /// <exception cref="BadInputException">An address is https, and there is no usable certificate.</exception>
    public static void AddTo(WebApplicationBuilder builder, IEnumerable<string> urls, MutualTls? cluster)
    {
        var isWanted = urls.Any(url => url.StartsWith("https:", StringComparison.OrdinalIgnoreCase));
        var files = isWanted ? Load(builder.Configuration.GetSection("Kestrel:Certificates:Default")) : null;
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            var logger = kestrel.ApplicationServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Certificates));
            cluster?.Refused += reason => LogRefused(logger, "GOTEVAL_TLS_FOLDER", reason);
            if (files is null)
            {
                return;
            }

            files.Refused += reason => LogRefused(logger, Variable, reason);
            kestrel.ConfigureHttpsDefaults(https =>
            {
                // Kestrel insists on a selector, which could not send intermediates.
                https.ServerCertificateSelector = (_, _) => files.Current.TargetCertificate;
                https.OnAuthenticate = (_, ssl) =>
                    (ssl.ServerCertificateSelectionCallback, ssl.ServerCertificateContext) = (null, files.Current);
            });
        });
    }

    private static RenewedFiles<SslStreamCertificateContext> Load(IConfiguration settings)
    {
        const string Remedy =
            $"Set {Variable} to a PEM certificate and __KeyPath to its key, or {Variable} to a PFX file. __Password unlocks either.";
        var (path, keyPath, password) = (Setting("Path"), Setting("KeyPath"), Setting("Password"));
        try
        {
            return path is null ? throw new BadInputException($"An https address in --urls needs a certificate. {Remedy}")
                : keyPath is null ? new([Path.GetFullPath(path)], files => TlsIdentity.FromPkcs12(files[0], password))
                : new([Path.GetFullPath(path), Path.GetFullPath(keyPath)], files => TlsIdentity.FromPem(files[0], files[1], password));
        }
        catch (Exception error) when (TlsIdentity.IsUnusable(error))
        {
            throw new BadInputException($"The certificate '{path}' cannot be used for https: {error.Message.TrimEnd('.')}. {Remedy}");
        }

        string? Setting(string name) => settings[name] is { Length: > 0 } value ? value : null;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The files of {Setting} have changed and cannot be used, so the earlier certificate stays in use: {Reason}"
    )]
    private static partial void LogRefused(ILogger logger, string setting, string reason);
}
