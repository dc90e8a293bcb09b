using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Methods;
using Mono.Cecil;

namespace ConvStat.Tests;

/// <summary>Reads the compiled code, since public types share one namespace whatever their folder.</summary>
public class LayoutTests
{
    [Theory]
    [InlineData(
        "ConvStat.Core",
        "Common Numerics Samples Hypotheses Convolution Methods Results Testing Rank Simulation"
    )]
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

    private static ModuleDefinition Compiled(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, project + ".dll"));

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
