using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Methods;
using Mono.Cecil;

namespace ConvStat.Tests;

/// <summary>Reads the built module, since public types share one namespace whatever their folder.</summary>
public class LayoutTests
{
    [Theory]
    [InlineData(
        "ConvStat.Core",
        "Common Numerics Samples Sides Hypotheses Convolution Methods Findings Series Criteria Patterns Results Verdicts Testing Contributions Rank Simulation"
    )]
    [InlineData("ConvStat.Data", "Values Datasets Rows Tallying Sources Formats")]
    [InlineData("ConvStat.Check", "State Judging Running")]
    [InlineData("ConvStat.PowerShell", "Binding Remoting Views Commands")]
    public void Each_folder_uses_only_those_before_it(string project, string order)
    {
        var folders = order.Split(' ').ToList();
        var folderOf = new Dictionary<string, int>();
        foreach (var folder in new DirectoryInfo(Path.Combine(Root(), "src", project)).GetDirectories())
        {
            Assert.Contains(folder.Name, folders);
            foreach (var file in folder.GetFiles("*.cs", SearchOption.AllDirectories))
            {
                foreach (
                    Match type in Regex.Matches(
                        File.ReadAllText(file.FullName),
                        @"(?m)^\w[\w ]*\b(?:class|struct|record|enum|interface|delegate \S+) (\w+)"
                    )
                )
                    folderOf[type.Groups[1].Value] = folders.IndexOf(folder.Name);
            }
        }

        using var module = Compiled(project);
        var uses = (
            from type in module.GetTypes()
            from used in References(type).SelectMany(Parts)
            where used.Scope == module && folderOf.ContainsKey(Outermost(type)) && folderOf.ContainsKey(Outermost(used))
            select (User: Outermost(type), Used: Outermost(used))
        )
            .Distinct()
            .ToList();
        Assert.Contains(uses, use => folderOf[use.Used] < folderOf[use.User]);
        Assert.Equal("", string.Join("; ", uses.Where(use => folderOf[use.Used] > folderOf[use.User])));
    }

    [Fact]
    public void An_unknown_method_is_an_error() =>
        Assert.Contains(
            "Regularized, Wald",
            Fails(ErrorId.InvalidParameter, () => MethodCatalog.Named("Fisher")).Message
        );

    [Theory]
    [InlineData("ConvStat.Core")]
    [InlineData("ConvStat.Data")]
    [InlineData("ConvStat.Check")]
    [InlineData("ConvStat.Reports")]
    public void Only_the_cmdlets_project_references_PowerShell(string project)
    {
        using var module = Compiled(project);
        Assert.DoesNotContain(module.AssemblyReferences, reference =>
            reference.Name.Contains("Automation") || reference.Name.Contains("PowerShell")
        );
    }

    /// <summary>.NET Framework binds by exact version, so another version could be met by another module's copy.</summary>
    [Fact]
    public void Windows_PowerShell_gets_each_assembly_in_the_one_version_that_is_referenced()
    {
        var shipped = Directory
            .GetFiles(Path.Combine(Root(), "bin", "netstandard2.0"), "*.dll", SearchOption.AllDirectories)
            .Select(file => AssemblyDefinition.ReadAssembly(new MemoryStream(File.ReadAllBytes(file))))
            .ToDictionary(assembly => assembly.Name.Name);
        var unresolved =
            from assembly in shipped.Values
            from reference in assembly.MainModule.AssemblyReferences
            where
                reference.Name is not ("netstandard" or "System.Management.Automation")
                && shipped.GetValueOrDefault(reference.Name)?.FullName != reference.FullName
            select $"{assembly.Name.Name} needs {reference.Name} {reference.Version}";
        Assert.Contains("System.Memory", shipped.Keys);
        Assert.Equal("", string.Join("; ", unresolved));
    }

    private static ModuleDefinition Compiled(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(Root(), "bin", "net8.0", project + ".dll"));

    private static string Root([CallerFilePath] string file = "") =>
        Path.Combine(Path.GetDirectoryName(file), "..", "..");

    private static string Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type.Name.Split('`')[0];

    private static IEnumerable<TypeReference> References(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(method =>
                method.Parameters.Select(p => p.ParameterType).Append(method.ReturnType)
            ),
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .Select(instruction =>
                    instruction.Operand as TypeReference ?? (instruction.Operand as MemberReference)?.DeclaringType
                ),
        ];

    private static IEnumerable<TypeReference> Parts(TypeReference type) =>
        type switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Parts),
            TypeSpecification wrapper => Parts(wrapper.ElementType),
            _ => [type],
        };
}
