# The seconds that one build of the module takes on the everyday designs, as JSON.
param([string] $Manifest, [int] $Replicates)

$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
Import-Module $Manifest

function New-Poisson([double] $First, [double] $Second, [double] $Total) {
    New-PowerScenario (New-DiscreteDistribution -Poisson $First), (New-DiscreteDistribution -Poisson $Second) (New-DiscreteDistribution -Poisson $Total) -LeftSize 200 -RightSize 200
}

function Measure-Replicate([object] $Scenario, [int] $Count = $Replicates) {
    (Measure-Command { $Scenario | Invoke-PowerSimulation -Test Equality -Replicates $Count -Seed 1 }).TotalSeconds / $Count
}

function New-Side([object[]] $Variables) { foreach ($weights in $Variables) { New-DiscreteDistribution -Probability $weights } }

$designs = Get-Content -LiteralPath $PSScriptRoot/../tests/data/everyday.json -Raw | ConvertFrom-Json
$scenarios = $designs | ForEach-Object { New-PowerScenario (New-Side $_.left) (New-Side $_.right) -LeftSize $_.leftSize -RightSize $_.rightSize -Name $_.name }
$null = $scenarios[0, 50, 100] | ForEach-Object { Measure-Replicate $_ }

$seconds = [ordered] @{}
$families = $scenarios | Group-Object { $_.Name -replace ',.*' }
foreach ($family in $families) { $seconds["Everyday: $($family.Name)"] = ($family.Group | ForEach-Object { Measure-Replicate $_ } | Measure-Object -Average).Average }
$seconds['Everyday: all designs'] = ($seconds.Values | Measure-Object -Average).Average
foreach ($mean in 5, 50, 500) {
    $seconds["Poisson($mean) + Poisson($(2 * $mean))"] = (1..3 | ForEach-Object { Measure-Replicate (New-Poisson $mean (2 * $mean) (3 * $mean)) } | Measure-Object -Minimum).Minimum
}
$seconds['Find-SampleSize'] = (Measure-Command { New-Poisson 20 40 62 | Find-SampleSize -Seed 1 }).TotalSeconds
$seconds | ConvertTo-Json
