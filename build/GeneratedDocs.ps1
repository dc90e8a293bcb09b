# The parts of the docs that come from the module itself. The Docs task writes them, and the tests compare them.

function Get-OwnParameter([Management.Automation.CommandInfo] $Command) {
    $Command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) | Sort-Object Name
}

function Get-SyntaxText([Management.Automation.CommandInfo] $Command) {
    $sections = foreach ($set in $Command.ParameterSets) {
        $parameters = $set.Parameters | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) |
            Sort-Object { $_.Position -lt 0 ? 99 : $_.Position }, { -not $_.IsMandatory }, Name
        $words = foreach ($parameter in $parameters) {
            $word = $parameter.Position -ge 0 ? "[-$($parameter.Name)]" : "-$($parameter.Name)"
            if ($parameter.ParameterType -ne [switch]) { $word += "~<$($parameter.ParameterType.Name)>" }
            $parameter.IsMandatory ? $word : "[$word]"
        }
        $lines = [regex]::Matches("$($Command.Name) $words [<CommonParameters>]", '\S.{0,95}(?= |$)').Value -replace '~', ' '
        "### $($set.Name)$($set.IsDefault ? ' (Default)' : '')`n`n```````n$($lines -join "`n ")`n```````n"
    }
    $sections -join "`n"
}

function Get-ParameterYaml([Management.Automation.ParameterMetadata] $Parameter, [string] $DefaultValue) {
    $list = { param([string] $Key, [string[]] $Items) $Items ? "${Key}:`n- $($Items -replace '^\d+$', '''$0''' -join "`n- ")" : "${Key}: []" }
    $flag = { param([bool] $Value) "$Value".ToLowerInvariant() }
    @(
        "Type: $($Parameter.ParameterType.FullName)"
        "DefaultValue: $DefaultValue"
        "SupportsWildcards: $(& $flag ([bool] ($Parameter.Attributes | Where-Object { $_ -is [SupportsWildcards] })))"
        & $list Aliases $Parameter.Aliases
        'ParameterSets:'
        foreach ($set in $Parameter.ParameterSets.GetEnumerator() | Sort-Object Key) {
            "- Name: $($set.Key -replace '__AllParameterSets', '(All)')"
            "  Position: $($set.Value.Position -ge 0 ? $set.Value.Position : 'Named')"
            "  IsRequired: $(& $flag $set.Value.IsMandatory)"
            foreach ($source in 'ValueFromPipeline', 'ValueFromPipelineByPropertyName', 'ValueFromRemainingArguments') {
                "  ${source}: $(& $flag $set.Value.$source)"
            }
        }
        'DontShow: false'
        & $list AcceptedValues ($Parameter.Attributes | Where-Object { $_ -is [ValidateSet] }).ValidValues
        "HelpMessage: ''"
    ) -join "`n"
}

# A cmdlet's page with its syntax and parameter metadata as the cmdlet has them.
function Sync-Metadata([string] $Text, [Management.Automation.CommandInfo] $Command) {
    $Text = $Text -replace '(?s)(?<=## SYNTAX\n\n).*?(?=\n## )', { Get-SyntaxText $Command }
    $Text -replace '(?s)(### -(\w+)\n.*?```yaml\n).*?DefaultValue: ([^\n]*).*?(?=\n```)', {
        $_.Groups[1].Value + (Get-ParameterYaml $Command.Parameters[$_.Groups[2].Value] $_.Groups[3].Value)
    }
}

# Runs a page's powershell blocks in order, beside a copy of the example data, and fills in the Output block after each.
function Sync-ExampleOutput([string] $Text) {
    $folder = [IO.Directory]::CreateTempSubdirectory('convstat').FullName
    $runspace = [runspacefactory]::CreateRunspace()
    try {
        Copy-Item -LiteralPath $PSScriptRoot/../examples $folder -Recurse
        $runspace.ThreadOptions = 'ReuseThread'
        $runspace.Open()
        $run = {
            param([string] $Code, [object[]] $Arguments)
            $shell = [powershell]::Create($runspace).AddScript($Code).AddParameters(@($Arguments))
            try { $shell.Invoke(); if ($shell.Streams.Error) { throw $shell.Streams.Error[0] } }
            catch { throw "This example failed: $Code`n$_" }
            finally { $shell.Dispose() }
        }
        & $run -Arguments $folder, "$PSScriptRoot/../ConvStat.psd1" -Code {
            [cultureinfo]::CurrentCulture = [cultureinfo]::CurrentUICulture = 'en-US'
            $PSStyle.OutputRendering = 'PlainText'
            Set-Location -LiteralPath $args[0]
            Import-Module $args[1]
        }
        $Text -replace '(?ms)(^```powershell\n(.*?)\n```\n)(\n```Output\n.*?^```\n)?', {
            $code = $_.Groups[2].Value -replace '(?m)^Import-Module .*'
            $shown = & $run ". {`n$code`n} 3>&1 | ForEach-Object { `$_ -is [Management.Automation.WarningRecord] ? ""WARNING: `$_"" : `$_ } | Out-String -Width 80" @()
            $shown = $shown -replace '\r' -replace '(?m) +$' -replace '\n{3,}', "`n`n" -replace '^\n+|\s+$'
            $_.Groups[1].Value + ($_.Groups[3].Success ? "`n``````Output`n$shown`n```````n" : '')
        }
    }
    finally {
        $runspace.Dispose()
        Remove-Item -LiteralPath $folder -Recurse -Force
    }
}

function Get-DocPage { @(Get-Item -LiteralPath $PSScriptRoot/../README.md) + (Get-ChildItem -LiteralPath $PSScriptRoot/../docs -Filter *.md -Recurse) }
