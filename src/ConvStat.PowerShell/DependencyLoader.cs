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
    private static readonly string Home = Path.GetDirectoryName(typeof(DependencyLoader).Assembly.Location)!;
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
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) =>
            Resolve(new(request.Name), request.RequestingAssembly);
#endif
    }

#if !NET
    /// <summary>
    /// Answers this module's own assemblies, and no other module's. A module cannot supply binding redirects, so their
    /// requests for older versions of each other are answered too. .NET Framework does not always say who asks, and
    /// then only the exact version is given.
    /// </summary>
    private static Assembly? Resolve(AssemblyName name, Assembly? asker) =>
        Find(name) is { } path
        && AssemblyName.GetAssemblyName(path).Version is var shipped
        && (
            asker is null
                ? shipped == name.Version
                : !asker.IsDynamic
                    && asker.Location.StartsWith(Home + Path.DirectorySeparatorChar, StringComparison.OrdinalIgnoreCase)
                    && !(shipped < name.Version)
        )
            ? Assembly.LoadFrom(path)
            : null;
#endif

    private static string? Find(AssemblyName name) =>
        Path.Combine(Home, "deps", name.Name + ".dll") is var path && File.Exists(path) ? path : null;
}
