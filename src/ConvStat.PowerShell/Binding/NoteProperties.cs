using System.Collections.Specialized;
using System.Linq.Expressions;
using System.Management.Automation;
using System.Reflection;

namespace ConvStat.PowerShell.Binding;

/// <summary>
/// The list in which an object keeps the properties that were added to it, as all those of a CSV row are. The public
/// way to list properties builds a new collection for every object, which costs several times the pipeline itself.
/// This reads a private field instead, and gives null on a PowerShell that has none, where the public way still works.
/// </summary>
internal static class NoteProperties
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    public static Func<PSObject, OrderedDictionary?> Of { get; } = Compile();

    /// <summary>An object's type names, which decide what other properties it has. The public property would copy them.</summary>
    public static Func<PSObject, IList<string>> TypesOf { get; } = CompileTypes();

    private static Func<PSObject, IList<string>> CompileTypes()
    {
        var item = Expression.Parameter(typeof(PSObject));
        return
            typeof(PSObject).GetProperty("InternalTypeNames", Private) is { } names
            && typeof(IList<string>).IsAssignableFrom(names.PropertyType)
            ? Expression.Lambda<Func<PSObject, IList<string>>>(Expression.Property(item, names), item).Compile()
            : each => each.TypeNames;
    }

    private static Func<PSObject, OrderedDictionary?> Compile()
    {
        var members = typeof(PSObject).GetProperty("InstanceMembers", Private);
        if (
            members
                ?.PropertyType.GetFields(Private)
                .Where(field => field.FieldType == typeof(OrderedDictionary))
                .ToList()
            is not [var list]
        )
            return _ => null;
        var item = Expression.Parameter(typeof(PSObject));
        return Expression
            .Lambda<Func<PSObject, OrderedDictionary?>>(
                Expression.Field(Expression.Property(item, members), list),
                item
            )
            .Compile();
    }
}
