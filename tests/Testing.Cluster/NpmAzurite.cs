using System.Security.Cryptography;

namespace GotEval.Testing;

/// <summary>Installs the Azurite that azurite/package-lock.json pins, once for each checkout.</summary>
internal static class NpmAzurite
{
    /// <returns>The script to give to Node.</returns>
    public static async Task<string> InstallAsync()
    {
        var pins = Repository.PathOf("tests", "Testing.Cluster", "azurite");
        var hash = Convert.ToHexStringLower(SHA256.HashData(await File.ReadAllBytesAsync(Path.Combine(pins, "package-lock.json"))));
        var folder = Repository.PathOf("artifacts", $"azurite-{hash[..8]}");
        if (!Directory.Exists(folder))
        {
            // Renamed once whole, since several test programs may install at the same time.
            var staging = Directory.CreateDirectory($"{folder}-{Guid.NewGuid():n}").FullName;
            foreach (var file in Directory.GetFiles(pins))
            {
                File.Copy(file, Path.Combine(staging, Path.GetFileName(file)));
            }

            string[] install = ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier"];
            using var npm = OperatingSystem.IsWindows()
                ? ChildProcess.Start("cmd", ["/c", "npm", .. install], staging)
                : ChildProcess.Start("npm", install, staging);
            await npm.SucceedAsync();
            try
            {
                Directory.Move(staging, folder);
            }
            catch (IOException) when (Directory.Exists(folder))
            {
                Directory.Delete(staging, recursive: true);
            }
        }

        return Path.Combine(folder, "node_modules", "azurite", "dist", "src", "azurite.js");
    }
}
