# A tour of ConvStat on the synthetic data in this folder. Run it with ./build.ps1 Demo.
$ErrorActionPreference = 'Stop'
Import-Module $PSScriptRoot/../ConvStat.psd1

# Without a language, as under the C locale, PowerShell breaks lines in the middle of words.
if (-not $PSUICulture) { try { [cultureinfo]::CurrentCulture = [cultureinfo]::CurrentUICulture = 'en-US' } catch { Write-Verbose 'This machine has no cultures.' } }

'Do the retries of two stages, logged apart and unequally often, add up to the end-to-end retries?'
Import-Csv -LiteralPath $PSScriptRoot/retries.csv | Test-ConvolutionEquality -Left Dns, Connect -Right Total | Format-List | Out-String -Width 80

'Which hosts of a fleet got slower in week 2, or have time that no stage explains?'
$folder = "$PSScriptRoot/../artifacts/demo"
Remove-Item -LiteralPath $folder -Recurse -Force -ErrorAction Ignore
foreach ($week in 'week-1', 'week-2') {
    $check = Get-ChildItem -LiteralPath $PSScriptRoot/latency/$week |
        Import-DiscreteSample -Property Dns, Connect, Total -GroupBy Host -TimeProperty Time |
        Invoke-ConvolutionCheck $folder -Stage Dns, Connect -Unit ms -Title 'Latency by host'
}
$check.Groups | Out-String -Width 80

'Which stage is to blame?'
$check.Contributions | Where-Object Percent -EQ 95 | Format-Table

'How many observations would show a correlation of 0.25 between two yes/no stages?'
New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size 10, 20, 20 | Find-SampleSize -Seed 1 | Format-Table

"The fleet's report is in $($check.Report)"
