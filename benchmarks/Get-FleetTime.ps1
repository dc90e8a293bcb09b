# The seconds that one step takes on a fleet's log, in a new process with one build of the module. The import is not timed.
# Testing changes nothing, so it runs three times.
param([string] $Manifest, [string] $Log, [ValidateSet('Test', 'Export', 'Check', 'Save')] [string] $Step, [string] $Target)

$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
Import-Module $Manifest
$samples = Import-DiscreteSample -LiteralPath $Log -Property Dns, Connect, Total -GroupBy Host -TimeProperty Time
$run = {
    switch ($Step) {
        Test { $samples | Test-ConvolutionEquality Dns, Connect Total }
        Export { $samples | Export-Clixml -LiteralPath $Target }
        Check { $samples | Invoke-ConvolutionCheck $Target -Stage Dns, Connect 6> $null }
        Save { $samples | Invoke-ConvolutionCheck $Target 6> $null }
    }
}
foreach ($turn in $Step -eq 'Test' ? 1..3 : 1) { (Measure-Command $run).TotalSeconds }
