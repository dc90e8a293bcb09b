# Rewrites the generated parts of the README and the docs from the built module.
$ErrorActionPreference = 'Stop'
Import-Module $PSScriptRoot/../ConvStat.psd1
. $PSScriptRoot/GeneratedDocs.ps1

foreach ($page in Get-DocPage) {
    $text = Sync-ExampleOutput (Get-Content -LiteralPath $page -Raw)
    if ($page.Directory.Name -eq 'cmdlets') { $text = Sync-Metadata $text (Get-Command $page.BaseName) }
    Set-Content -LiteralPath $page $text -NoNewline
}
