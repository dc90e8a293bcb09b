using System.Runtime.CompilerServices;

namespace ConvStat;

/// <summary>Hints for the just-in-time compiler.</summary>
internal static class Jit
{
    /// <summary>Compile fully at the first call: a cmdlet often ends before tiered compilation catches up.</summary>
    public const MethodImplOptions Hot = (MethodImplOptions)512;
}
