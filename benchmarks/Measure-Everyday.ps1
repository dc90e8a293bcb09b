# The default method on designs with tails, beside version 1.0.
. $PSScriptRoot/Common.ps1

$commit, $earlier = 'a5dbaee', (Join-Path $scratch version-1.0)
if (-not (Test-Path -LiteralPath $earlier/bin)) {
    git -C $PSScriptRoot/.. archive --output "$earlier.zip" $commit
    if ($LASTEXITCODE) { Write-Host "Commit $commit is not in this clone, so that comparison is skipped."; return }
    Expand-Archive -LiteralPath "$earlier.zip" $earlier -Force
    $null = Invoke-PowerShell '-File', "$earlier/build.ps1", 'Compile'
}

# Version 1.0 gets fewer replicates, which are still far more than its cost of starting.
$theirs = Invoke-PowerShell '-File', "$PSScriptRoot/Get-DesignTime.ps1", "$earlier/ConvStat.psd1", 8192 | ConvertFrom-Json -AsHashtable
$ours = Invoke-PowerShell '-File', "$PSScriptRoot/Get-DesignTime.ps1", "$PSScriptRoot/../ConvStat.psd1", 100000 | ConvertFrom-Json -AsHashtable
foreach ($name in $ours.Keys) {
    $ratio = $theirs[$name] / $ours[$name]
    $time = $ours[$name] -gt 0.01 ? '{0:0.0} s' -f $ours[$name] : '{0:0.0} us' -f (1e6 * $ours[$name])
    Write-Figure "${name}: 1.0 over ConvStat" ('{0:0.0} times ({1})' -f $ratio, $time) 'at least 15' ($ratio -ge 15)
}
