# Large questions. Each is timed on its first run, as a user meets it.
. $PSScriptRoot/Common.ps1

$random = [random]::new(1)
function New-Sample([string] $Name, [int] $Values, [int] $Most) {
    ConvertTo-DiscreteSample -Name $Name -Count (1..$Values | ForEach-Object { $random.Next($Most) })
}

$file = New-Log 600000 -Hosts 10000
$seconds = Measure-Best -Runs 1 {
    Import-DiscreteSample -LiteralPath $file -NameProperty Stage -ValueProperty Retries -GroupBy Host | Test-ConvolutionEquality Dns, Connect Total
}
Write-Figure 'Ten thousand groups, imported and tested' ('{0:0.0} s' -f $seconds) 'a few seconds' ($seconds -le 5)

$stages = 'A', 'B', 'C' | ForEach-Object { New-Sample $_ 30001 4 }
$total = New-Sample Total 90001 3
$seconds = Measure-Best { Test-ConvolutionEquality -Sample $stages -ReferenceSample $total } -Runs 1
Write-Figure 'Three latencies of 0 to 30,000 ms against their total' ('{0:0.00} s' -f $seconds) 'about a second' ($seconds -le 1.5)

$pair = 'A', 'B' | ForEach-Object { New-Sample $_ 251 5000000 }
$seconds = Measure-Best { Get-CovarianceRank -Sample $pair } -Runs 1
Write-Figure 'A rank of 500, from counts in the millions' ('{0:0.00} s' -f $seconds) 'about a second' ($seconds -le 1.5)

$seconds = Measure-Best { Get-CovarianceRank -Sample $pair[0], $pair[0] } -Runs 1
Write-Figure 'The same with every root shared' ('{0:0.00} s' -f $seconds) 'about a second' ($seconds -le 1.5)

# Each is timed at one size and at ten times that, after a small run has compiled the code.
function Write-Growth([string] $Label, [int] $Size, [scriptblock] $Prepare, [scriptblock] $Run) {
    $null, $small, $large = ($Size / 5), $Size, (10 * $Size) | ForEach-Object { $prepared = & $Prepare $_; Measure-Best { & $Run $prepared } -Runs 1 }
    Write-Figure ($Label -f $Size) ('{0:0.00} s; ten times as many {1:0.00} s' -f $small, $large)
}

Write-Growth '{0} files of 20 new values each' 2000 {
    $folder = [IO.Directory]::CreateDirectory("$scratch/files-$args").FullName
    foreach ($i in 1..$args[0]) { [IO.File]::WriteAllLines("$folder/$i.csv", [string[]] (@('Ms') + (20 * $i)..(20 * $i + 19))) }
    $folder
} { Import-DiscreteSample "$args/*.csv" }

Write-Growth '{0} rows, each with its own host and stage' 8000 {
    [IO.File]::WriteAllLines("$scratch/names.csv", [string[]] (@('Host,Stage,Ms') + (1..$args[0]).ForEach{ "h$_,s$_,1" }))
} { Import-DiscreteSample -LiteralPath $scratch/names.csv -NameProperty Stage -ValueProperty Ms -GroupBy Host }

Write-Growth '{0} variables a side, with values from 0 to 899' 50 {
    $count = $args[0]
    @{ Sample = 1..$count | ForEach-Object { New-Sample "A$_" 900 9 }; ReferenceSample = 1..$count | ForEach-Object { New-Sample "B$_" 900 9 } }
} { $sides = $args[0]; Test-ConvolutionEquality @sides }

Write-Growth 'Wald with {0} bins on three variables of 30,000 values' 180 { 90000 / $args[0] } {
    Test-ConvolutionEquality -Sample $stages -ReferenceSample $total -Method Wald -BinWidth $args[0]
}
