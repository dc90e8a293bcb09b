// Takes pwsh's -File and -Command, and ignores the switches before them, such as -NoProfile.
using System.Management.Automation;
using System.Management.Automation.Runspaces;
using ConvStat.WineHost;

if (args.SkipWhile(arg => arg is not ("-File" or "-Command")).ToArray() is not [var kind, var first, .. var rest])
{
    Console.Error.WriteLine("Give -File and a script, or -Command and its text.");
    return 64;
}

var (host, state) = (new PlainHost(), InitialSessionState.CreateDefault2());
state.ExecutionPolicy = Microsoft.PowerShell.ExecutionPolicy.Bypass;
using var runspace = RunspaceFactory.CreateRunspace(host, state);
runspace.Open();
using var shell = PowerShell.Create(runspace);
shell.AddScript(
    kind == "-Command"
        ? string.Join(" ", [first, .. rest])
        : $"& {Quoted(first)} {string.Join(" ", rest.Select(arg => arg.StartsWith('-') ? arg : Quoted(arg)))}; exit $LASTEXITCODE"
);
shell.AddCommand("Out-Default");
shell.Streams.Error.DataAdding += (_, added) => Console.Error.WriteLine(added.ItemAdded);
try
{
    shell.Invoke();
    return host.ExitCode;
}
catch (RuntimeException fault)
{
    Console.Error.WriteLine($"{fault.Message}\n{fault.ErrorRecord.ScriptStackTrace}");
    return 1;
}

static string Quoted(string text) => $"'{text.Replace("'", "''")}'";
