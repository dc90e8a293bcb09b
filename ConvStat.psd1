@{
    RootModule             = if ($PSEdition -eq 'Core') { 'bin/net8.0/ConvStat.PowerShell.dll' }
                             else { 'bin/netstandard2.0/ConvStat.PowerShell.dll' }
    NestedModules          = 'bin/HostCheck.psm1'
    ModuleVersion          = '1.4.0'
    GUID                   = '6f1d0c52-8a47-4b9e-b3d5-2c7e91a40f68'
    Author                 = 'The ConvStat contributors'
    Copyright              = '(c) 2026 The ConvStat contributors. MIT License.'
    Description            = 'Tests whether separately measured quantities add up to another, from samples of unequal sizes. For experiments, counts and latency logs, with a scheduled check for slowdowns, fitted families, exact ranks, power studies and reports.'
    PowerShellVersion      = '5.1'
    DotNetFrameworkVersion = '4.7.2'
    CompatiblePSEditions   = 'Core', 'Desktop'
    FormatsToProcess       = 'bin/ConvStat.Format.ps1xml'
    TypesToProcess         = 'bin/ConvStat.Types.ps1xml'
    CmdletsToExport        = @(
        'ConvertTo-DiscreteSample'
        'Export-ConvolutionReport'
        'Find-ChangePoint'
        'Find-SampleSize'
        'Get-Convolution'
        'Get-CovarianceRank'
        'Get-StageContribution'
        'Import-DiscreteSample'
        'Invoke-ConvolutionCheck'
        'Invoke-PowerSimulation'
        'New-DiscreteDistribution'
        'New-PowerScenario'
        'Test-ConvolutionEquality'
        'Test-ConvolutionFit'
        'Test-SubIndependence'
    )
    FunctionsToExport      = @()
    AliasesToExport        = @()
    VariablesToExport      = @()
    PrivateData            = @{
        PSData = @{
            Tags         = 'Statistics', 'HypothesisTest', 'Convolution', 'ChiSquare', 'GoodnessOfFit', 'PowerAnalysis',
                           'Latency', 'Logs', 'Monitoring', 'Prometheus', 'ChangePoint',
                           'PSEdition_Core', 'PSEdition_Desktop', 'Windows', 'Linux', 'MacOS'
            LicenseUri   = 'https://opensource.org/license/mit'
            ReleaseNotes = @'
Version 1.4 holds its false-alarm rate on lopsided sample sizes and on replicates, and adds a test of the means. It reads
the histograms of Prometheus and OTLP, and benchmark results. The check remembers, sees failed requests and loses no
finding, and Find-ChangePoint dates changes without a baseline. P-values change: CHANGELOG.md in the repository says how.
'@
        }
    }
}
