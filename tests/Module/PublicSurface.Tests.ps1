BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $root/build/GeneratedDocs.ps1

    function Get-Surface {
        foreach ($command in Get-Command -Module ConvStat) {
            foreach ($parameter in Get-OwnParameter $command) {
                $sets = $parameter.ParameterSets.GetEnumerator() | Sort-Object Key | ForEach-Object {
                    $set = $_.Value
                    "$($_.Key -replace '__AllParameterSets', 'all')$($set.IsMandatory ? ' mandatory' : '')" +
                    "$($set.Position -ge 0 ? " at $($set.Position)" : '')" +
                    "$($set.ValueFromPipeline ? ' piped' : '')$($set.ValueFromPipelineByPropertyName ? ' by name' : '')"
                }
                "$command -$($parameter.Name) $($parameter.ParameterType.Name) ($($sets -join '; '))"
                $parameter.Aliases | ForEach-Object { "$command -$($parameter.Name) alias $_" }
                ($parameter.Attributes | Where-Object { $_ -is [ValidateSet] }).ValidValues | Where-Object { $_ } |
                    ForEach-Object { "$command -$($parameter.Name) takes $_" }
            }
        }
        $core = [ConvStat.DiscreteSample].Assembly
        (Get-Command Get-Convolution).ImplementingType.Assembly.ExportedTypes.FullName
        foreach ($type in $core.ExportedTypes) {
            $type.GetMembers([Reflection.BindingFlags] 'Public, Instance, Static, DeclaredOnly') |
                Where-Object Name -NotLike 'get_*' |
                ForEach-Object { "$($type.FullName): $_" -replace 'System\.' }
            (Get-TypeData $type.FullName).Members.Keys | Where-Object { $_ } |
                ForEach-Object { "$($type.FullName): alias $_" }
        }
        $core.GetType('ConvStat.ErrorId').GetEnumNames() | ForEach-Object { "error $_" }
    }

    $pinned = Get-Content $root/tests/data/public-surface.txt
}

Describe 'The public surface' {
    It 'still has everything that a release had' {
        $now = Get-Surface
        $pinned | Where-Object { $_ -cnotin $now } | Should -BeNullOrEmpty
    }

    It 'has nothing that is not pinned' {
        (Get-Surface | Where-Object { $_ -cnotin $pinned }) -join "`n" | Should -BeNullOrEmpty
    }
}

Describe 'Loading' {
    BeforeAll {
        $job = {
            (Test-ConvolutionFit -Sample (ConvertTo-DiscreteSample -Count 18, 55, 27) -Expected 0.25, 0.5,
                0.25 -Method Pearson).PValue.ToString('F9', [cultureinfo]::InvariantCulture)
        }
        $older = "Add-Type -LiteralPath '$(Get-PackageFolder MathNet.Numerics)/lib/netstandard2.0/MathNet.Numerics.dll'"
        $version = '[MathNet.Numerics.Control].Assembly.GetName().Version.Major'
    }

    It 'works after another module has loaded an older MathNet, and leaves that one in place' {
        Invoke-PowerShell '-Command', "$older; Import-Module '$root/ConvStat.psd1'; $job; $version" |
            Should -Be '0.269820056', '4'
    }

    It 'refuses PowerShell 7.0 to 7.3 in words' {
        { Import-Module $root/bin/HostCheck.psm1 -ArgumentList 7.3 -Force } |
            Should -Throw '*needs PowerShell 7.4*this is 7.3*'
        (Get-Module ConvStat).NestedModules.Name | Should -Contain HostCheck
    }

    It 'lets another module load an older MathNet afterwards' {
        Invoke-PowerShell '-Command', "Import-Module '$root/ConvStat.psd1'; $job; $older; $job" |
            Should -Be '0.269820056', '0.269820056'
    }

    It 'tests, imports and reports with the netstandard2.0 build' {
        $script = "Import-Module '$root/bin/netstandard2.0/ConvStat.PowerShell.dll'; $job; " +
            "(Import-DiscreteSample '$root/examples/retries.csv' |" +
            " Test-ConvolutionEquality Dns, Connect Total | Export-ConvolutionReport " +
            "'$TestDrive/old.html' -PassThru).Name"
        Invoke-PowerShell '-Command', $script | Should -Be '0.269820056', 'old.html'
    }
}
