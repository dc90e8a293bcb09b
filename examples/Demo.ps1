# A tour of ConvStat on the synthetic data in this folder. Run it with ./build.ps1 Demo.
$ErrorActionPreference = 'Stop'
Import-Module $PSScriptRoot/../ConvStat.psd1

# Without a language, as under the C locale, PowerShell breaks lines in the middle of words.
if (-not $PSUICulture) { try { [cultureinfo]::CurrentCulture = [cultureinfo]::CurrentUICulture = 'en-US' } catch { Write-Verbose 'This machine has no cultures.' } }

'Do the retries of two stages, logged apart and unequally often, add up to the end-to-end retries?'
Import-Csv -LiteralPath $PSScriptRoot/retries.csv | Test-ConvolutionEquality -Left Dns, Connect -Right Total | Format-List | Out-String -Width 80

'Do two stages explain the latency on each host of a fleet, in logs with busy spells?'
$fleet = Get-ChildItem -LiteralPath $PSScriptRoot/latency/week-2 |
    Import-DiscreteSample -Property Dns, Connect, Total -GroupBy Host -TimeProperty Time |
    Test-ConvolutionEquality -Left Dns, Connect -Right Total
$fleet | Format-Table
$fleet | Where-Object Rejected | Format-List Group, Verdict | Out-String -Width 80

'How many observations would show a correlation of 0.25 between two yes/no stages?'
New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size 10, 20, 20 | Find-SampleSize -Seed 1 | Format-Table

$report = $fleet | Export-ConvolutionReport $PSScriptRoot/../artifacts/fleet.html -Title 'Latency by host' -Force -PassThru
"The fleet's report is in $report"
