# The peak memory, in bytes, of a new process that imports one timed log.
param([string] $Path)

Import-Module $PSScriptRoot/../ConvStat.psd1
$null = Import-DiscreteSample -LiteralPath $Path -NameProperty Stage -ValueProperty Ms -GroupBy Host -TimeProperty Time -ProgressAction Ignore
(Get-Process -Id $PID).PeakWorkingSet64
