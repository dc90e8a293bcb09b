# Allowances, episodes and contributions, beside a plain test of the same latencies.
. $PSScriptRoot/Common.ps1

$random = [random]::new(1)
function New-Latency([string] $Name, [int] $Most) { ConvertTo-DiscreteSample -Name $Name -Count (0..$Most | ForEach-Object { $random.Next(4) }) }
function Write-Cost([string] $Label, [scriptblock] $Script, [scriptblock] $Plain) {
    $ours, $theirs = Measure-Pair $Script $Plain
    Write-Figure "$Label over a plain test" ('{0:0.00} times ({1:0.000} s)' -f ($ours / $theirs), $ours) 'at most 2' ($ours -le 2 * $theirs)
}

$wide = 'A', 'B', 'C' | ForEach-Object { New-Latency $_ 30000 }
$designs = [ordered] @{
    '0 to 30,000'  = @($wide) + (New-Latency Total 90000)
    '1,000 groups' = Import-DiscreteSample -LiteralPath (New-LatencyLog csv 300000 1000) -Property 'A = Dns', 'B = Connect', Total -GroupBy Host -TimeProperty Time
}
foreach ($name in $designs.Keys) {
    $samples = $designs[$name]
    $sides = @{ Left = $samples.Name | Select-Object -Unique -First 4 | Where-Object { $_ -ne 'Total' }; Right = 'Total' }
    $plain = { $samples | Test-ConvolutionEquality @sides }
    Write-Cost "${name}: -Within 3, 5%" { $samples | Test-ConvolutionEquality @sides -Within 3, 5% } $plain
    Write-Cost "${name}: -Correlated" { $samples | Test-ConvolutionEquality @sides -Correlated } $plain
}

# The same week twice, but for a stage that nobody logs on its last two days.
$steady, $episode = 0, 9000 | ForEach-Object {
    $lines = foreach ($i in 0..99999) {
        "$(1772409600 + 6 * $i),$($random.Next(30001)),$($random.Next(30001)),$($random.Next(30001) + $random.Next(30001) + ($i -gt 71000 ? $_ : 0))"
    }
    [IO.File]::WriteAllLines("$scratch/episode.csv", [string[]] (@('Time,A,B,Total') + $lines))
    , (Import-DiscreteSample -LiteralPath $scratch/episode.csv -TimeProperty Time)
}
if (-not ($episode | Test-ConvolutionEquality A, B Total).Episode) { throw 'The episode was not found.' }
Write-Cost '0 to 30,000: an episode' { $episode | Test-ConvolutionEquality A, B Total } { $steady | Test-ConvolutionEquality A, B Total }

$stages = 1..20 | ForEach-Object { New-Latency "S$_" 30000 }
$few, $many = 10, 20 | ForEach-Object { $count = $_; Measure-Best { $stages[0..($count - 1)] | Get-StageContribution } }
Write-Figure 'Contributions of 20 such stages over 10' ('{0:0.0} times ({1:0.0} s)' -f ($many / $few), $many) 'at most 4' ($many -le 4 * $few)
