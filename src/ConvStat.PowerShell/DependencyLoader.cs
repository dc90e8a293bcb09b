using System.Management.Automation;
using System.Reflection;
#if NET
using System.Runtime.Loader;
#endif

namespace ConvStat.PowerShell;

/// <summary>Loads third-party assemblies from the deps folder, apart from the versions that other modules bring.</summary>
/// <remarks>PowerShell finds an initializer only if it is public. It is not for scripts to call.</remarks>
public sealed class DependencyLoader : IModuleAssemblyInitializer
{
    private static readonly string Folder = Path.Combine(
        Path.GetDirectoryName(typeof(DependencyLoader).Assembly.Location)!,
        "deps"
    );

    private static int registered;

    /// <summary>The handler stays after Remove-Module, because results that are still in use may need it.</summary>
    void IModuleAssemblyInitializer.OnImport()
    {
        if (Interlocked.Exchange(ref registered, 1) == 1)
            return;
#if NET
        var context = new AssemblyLoadContext("ConvStat");
        AssemblyLoadContext.Default.Resolving += (_, name) =>
            Find(name) is { } path && AssemblyName.GetAssemblyName(path).Version == name.Version
                ? context.LoadFromAssemblyPath(path)
                : null;
#else
        // .NET Framework loads versions side by side, and a module cannot supply binding redirects, so the packages'
        // requests for older versions of each other are answered here too.
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) =>
            new AssemblyName(request.Name) is var name
            && Find(name) is { } path
            && !(AssemblyName.GetAssemblyName(path).Version < name.Version)
                ? Assembly.LoadFrom(path)
                : null;
#endif
    }

    private static string? Find(AssemblyName name) =>
        Path.Combine(Folder, name.Name + ".dll") is var path && File.Exists(path) ? path : null;
}
