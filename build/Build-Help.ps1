# Turns the Markdown help into the files that Get-Help reads. PlatyPS, where it is installed, only validates the pages:
# its own export drops the default values and keeps the code fences.
param([string] $Source, [string] $Destination)

$ErrorActionPreference = 'Stop'
. $PSScriptRoot/HelpPage.ps1
$null = [IO.Directory]::CreateDirectory($Destination)
$pages = (Get-ChildItem -LiteralPath $Source/cmdlets -Filter *.md).FullName
$maml = Join-Path $Destination ConvStat.PowerShell.dll-Help.xml

function ConvertTo-PlainText([string] $Markdown) { $Markdown -replace '\[([^\]]+)\]\([^)]*\)', '$1' -replace '`|\*\*' }

$about = foreach ($line in Get-Content -LiteralPath $Source/about_ConvStat.md | Where-Object { $_ -notlike '``````*' }) {
    switch -Regex ($line) {
        '^# (.*)' { 'TOPIC'; "    $($Matches[1])" }
        '^## (.*)' { $Matches[1].ToUpperInvariant() }
        '^### (.*)' { "  $($Matches[1])" }
        default { "    $(ConvertTo-PlainText $line)".TrimEnd() }
    }
}
# Get-Help takes the line after SHORT DESCRIPTION as the synopsis.
Set-Content -LiteralPath (Join-Path $Destination about_ConvStat.help.txt) (($about -join "`n") -replace '(?m)^([A-Z ]+)\n\n', "`$1`n")

if (Get-Module Microsoft.PowerShell.PlatyPS -ListAvailable) {
    foreach ($page in $pages) {
        if (-not (Test-MarkdownCommandHelp -Path ([WildcardPattern]::Escape($page)))) { Write-Warning "PlatyPS finds $page invalid. Test-MarkdownCommandHelp -DetailView says why." }
    }
}

function Get-Element([string] $Name, [string] $Text) { "<$Name>$([Security.SecurityElement]::Escape($Text))</$Name>" }

function Get-Paragraph([string] $Markdown) {
    (ConvertTo-PlainText $Markdown) -split '\n\n+|\n(?=- )' | Where-Object { $_ } | ForEach-Object { Get-Element maml:para ($_ -replace '\s*\n\s*', ' ') }
}

function Get-ParameterElement([object] $Parameter, [hashtable] $Set) {
    $piped = @(if ($Set.ByValue) { 'ByValue' }; if ($Set.ByName) { 'ByPropertyName' }) -join ', '
    $type = $Parameter.Type -replace '.*\.'
    "<command:parameter required='$($Set.Required)' globbing='$($Parameter.Wildcards)' pipelineInput='$($piped ? "True ($piped)" : 'False')'"
    " position='$($Set.Position.ToLowerInvariant())' aliases='$(($Parameter.Aliases -join ', ') -replace '^$', 'none')'>"
    Get-Element maml:name $Parameter.Name
    "<maml:description>$(Get-Paragraph $Parameter.Description)</maml:description>"
    if ($Parameter.AcceptedValues) {
        "<command:parameterValueGroup>$($Parameter.AcceptedValues | ForEach-Object { Get-Element command:parameterValue $_ })</command:parameterValueGroup>"
    }
    if ($type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$type</command:parameterValue>" }
    "<dev:type>$(Get-Element maml:name $type)</dev:type>"
    Get-Element dev:defaultValue ($Parameter.DefaultValue -replace '^$', 'None')
    '</command:parameter>'
}

function Get-TypeElement([string] $Element, [Collections.IDictionary] $Types) {
    foreach ($type in $Types.Keys) {
        "<$Element><dev:type>$(Get-Element maml:name $type)</dev:type><maml:description>$(Get-Paragraph $Types[$type])</maml:description></$Element>"
    }
}

function Get-CommandElement([object] $Page) {
    $verb, $noun = $Page.Name -split '-'
    "<command:command xmlns:maml='http://schemas.microsoft.com/maml/2004/10' xmlns:command='http://schemas.microsoft.com/maml/dev/command/2004/10'"
    " xmlns:dev='http://schemas.microsoft.com/maml/dev/2004/10'><command:details>$(Get-Element command:name $Page.Name)"
    "$(Get-Element command:verb $verb)$(Get-Element command:noun $noun)<maml:description>$(Get-Paragraph $Page.Synopsis)</maml:description></command:details>"
    "<maml:description>$(Get-Paragraph $Page.Description)</maml:description><command:syntax>"
    foreach ($name in $Page.Sets) {
        "<command:syntaxItem>$(Get-Element maml:name $Page.Name)"
        $members = foreach ($parameter in $Page.Parameters) {
            $parameter.Sets | Where-Object Name -In $name, '(All)' | ForEach-Object { @{ Parameter = $parameter; Set = $_ } }
        }
        $members | Sort-Object { $_.Set.Position } -Stable | ForEach-Object { Get-ParameterElement @_ }
        '</command:syntaxItem>'
    }
    "</command:syntax><command:parameters>$($Page.Parameters | ForEach-Object { Get-ParameterElement $_ $_.Sets[0] })</command:parameters>"
    "<command:inputTypes>$(Get-TypeElement command:inputType $Page.Inputs)</command:inputTypes>"
    "<command:returnValues>$(Get-TypeElement command:returnValue $Page.Outputs)</command:returnValues>"
    "<maml:alertSet><maml:alert>$(Get-Paragraph $Page.Notes)</maml:alert></maml:alertSet><command:examples>"
    foreach ($example in $Page.Examples) {
        "<command:example>$(Get-Element maml:title "--- $($example.Title) ---")$(Get-Element dev:code $example.Code)"
        "<dev:remarks>$(Get-Element maml:para "$($example.Output)`n`n")$(Get-Paragraph $example.Remarks)</dev:remarks></command:example>"
    }
    '</command:examples><command:relatedLinks>'
    $Page.Links | ForEach-Object { "<maml:navigationLink>$(Get-Element maml:linkText $_)<maml:uri /></maml:navigationLink>" }
    '</command:relatedLinks></command:command>'
}

$commands = $pages | ForEach-Object { Get-CommandElement (Read-HelpPage $_) }
([xml] "<?xml version='1.0' encoding='utf-8'?><helpItems schema='maml' xmlns='http://msh'>$commands</helpItems>").Save($maml)
