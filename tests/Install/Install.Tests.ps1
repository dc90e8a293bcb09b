BeforeAll {
    $root = Convert-Path -LiteralPath $PSScriptRoot/../..
    . $root/build/Tools.ps1
    $package = Get-Item $root/artifacts/package/*.nupkg

    # Runs a script in a new PowerShell outside the checkout, whose user folders are its own.
    function Invoke-Stranger([string] $Name, [string] $Script, [string] $ModulePath = '') {
        $folder = [IO.Directory]::CreateDirectory("$TestDrive/$Name/data").Parent.FullName
        $before = $env:XDG_DATA_HOME, $env:PSModulePath
        try {
            $env:XDG_DATA_HOME, $env:PSModulePath = "$folder/data", $ModulePath
            Invoke-PowerShell '-WorkingDirectory', $folder, '-Command', "`$ErrorActionPreference = 'Stop'; $Script"
            $LASTEXITCODE | Should -Be 0
        }
        finally { $env:XDG_DATA_HOME, $env:PSModulePath = $before }
    }

    Copy-Item $root/examples/logs $TestDrive -Recurse
    $job = {
        $results = Import-DiscreteSample ../logs/*.csv -NameProperty Stage -ValueProperty Retries -GroupBy Host |
            Test-ConvolutionEquality Dns, Connect Total
        ($results | Where-Object Rejected).Group
        ($results | Export-ConvolutionReport report.html -PassThru).Name
        (Get-Help Test-ConvolutionEquality).examples.example.Count
        (Get-Module ConvStat).ModuleBase.StartsWith($PWD.Path)
    }
}

Describe 'Installing' -Skip:$IsWindows {
    It 'packs the licence, the notices and the tags that the Gallery reads' {
        Expand-Archive $package $TestDrive/unpacked
        "$TestDrive/unpacked/LICENSE" | Should -Exist
        Get-Content $TestDrive/unpacked/ConvStat.nuspec -Raw | Should -BeLike '*PSModule*PSCmdlet_Test-ConvolutionFit*'
        $notices = Get-Content $TestDrive/unpacked/THIRD-PARTY-NOTICES.md -Raw
        Get-ChildItem $TestDrive/unpacked/bin/*/deps/*.dll |
            ForEach-Object { $notices | Should -BeLike "*$($_.BaseName)*" }
    }

    It 'runs the main job from the package, through a folder repository' {
        $save = "`$null = New-Item repository, modules -ItemType Directory; " +
            "Register-PSResourceRepository Local -Uri ./repository -Trusted;" +
            "Publish-PSResource -NupkgPath '$package' -Repository Local; " +
            "Save-PSResource ConvStat -Repository Local -Path ./modules"
        Invoke-Stranger package $save
        Invoke-Stranger package $job "$TestDrive/package/modules" | Should -Be 'web-03', 'report.html', '5', 'True'
    }

    It 'runs the main job from a clone, installed for the current user' {
        $source = [uri]::new($root, 'Absolute').AbsoluteUri
        $null = Invoke-Stranger clone "git clone --quiet '$source' source; ./source/build.ps1 Install; Remove-Item source -Recurse -Force"
        Invoke-Stranger clone $job | Should -Be 'web-03', 'report.html', '5', 'True'
    }
}
