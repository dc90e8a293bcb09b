# Reads the pages of docs/cmdlets, which follow the schema of PlatyPS 1.x.

# The sections under the headings of one level, by title.
function Split-Section([string] $Text, [int] $Level) {
    $sections = [ordered] @{}
    foreach ($match in [regex]::Matches($Text, "(?ms)^#{$Level} ([^\n]+)\n(.*?)(?=^#{$Level} |\z)")) {
        $sections[$match.Groups[1].Value] = $match.Groups[2].Value.Trim()
    }
    $sections
}

function Get-FencedBlock([string] $Text, [string] $Language) {
    [regex]::Match($Text, "(?ms)^``````$Language\n(.*?)\n``````$").Groups[1].Value
}

function Get-Prose([string] $Text) {
    ($Text -replace '(?ms)^```\w*\n.*?^```$').Trim()
}

function Read-Parameter([string] $Name, [string] $Text) {
    $yaml = Get-FencedBlock $Text yaml
    $field = { param([string] $From, [string] $Key) [regex]::Match($From, "(?m)^[ -]*${Key}: (.*)$").Groups[1].Value.Trim("'") }
    $list = { param([string] $Key) [regex]::Match($yaml, "(?m)^${Key}:\n(?:- (.*)\n)+").Groups[1].Captures.Value }
    [pscustomobject] @{
        Name           = $Name
        Description    = Get-Prose $Text
        Type           = & $field $yaml Type
        DefaultValue   = & $field $yaml DefaultValue
        Wildcards      = & $field $yaml SupportsWildcards
        Aliases        = @(& $list Aliases)
        AcceptedValues = @(& $list AcceptedValues | Where-Object { $_ } | ForEach-Object Trim "'")
        Sets           = @(foreach ($set in [regex]::Matches($yaml, '(?m)^- Name: .*\n(  .*\n)+').Value) {
                @{
                    Name     = & $field $set Name
                    Position = & $field $set Position
                    Required = & $field $set IsRequired
                    ByValue  = (& $field $set ValueFromPipeline) -eq 'true'
                    ByName   = (& $field $set ValueFromPipelineByPropertyName) -eq 'true'
                }
            })
    }
}

function Read-HelpPage([string] $Path) {
    $sections = Split-Section ((Get-Content -LiteralPath $Path -Raw) -replace '\r') 2
    [pscustomobject] @{
        Name        = [IO.Path]::GetFileNameWithoutExtension($Path)
        Synopsis    = $sections.SYNOPSIS
        Sets        = @((Split-Section $sections.SYNTAX 3).Keys -replace ' \(Default\)')
        Description = $sections.DESCRIPTION
        Examples    = @((Split-Section $sections.EXAMPLES 3).GetEnumerator() | ForEach-Object {
                @{ Title = $_.Key; Code = Get-FencedBlock $_.Value powershell; Output = Get-FencedBlock $_.Value Output; Remarks = Get-Prose $_.Value }
            })
        Parameters  = @((Split-Section $sections.PARAMETERS 3).GetEnumerator() | Where-Object Key -Like '-*' |
                ForEach-Object { Read-Parameter $_.Key.Substring(1) $_.Value })
        Inputs      = Split-Section $sections.INPUTS 3
        Outputs     = Split-Section $sections.OUTPUTS 3
        Notes       = $sections.NOTES
        Links       = @([regex]::Matches($sections.'RELATED LINKS', '\[(.+?)\]') | ForEach-Object { $_.Groups[1].Value })
    }
}
