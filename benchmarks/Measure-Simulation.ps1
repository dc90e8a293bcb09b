# The power simulation beside batched NumPy, on the same two designs.
. $PSScriptRoot/Common.ps1

$replicates = 2000000
function Measure-Replicate([object] $Scenario, [hashtable] $Settings) {
    1e6 / $replicates * (Measure-Best { $Scenario | Invoke-PowerSimulation @Settings -Replicates $replicates -Seed 1 } -Runs 5)
}

$die = New-DiscreteDistribution -Uniform 1, 6
$dice = New-PowerScenario -Left $die, $die -Right (Get-Convolution -Distribution $die, $die) -LeftSize 200, 300 -RightSize 250
$ours = [ordered] @{
    paper = Measure-Replicate (New-PowerScenario -P 0.3 -Q 0.8 -Rho 0.25 -Size 100) @{ Method = 'Pearson', 'Wald', 'Oracle'; Rank = 1, 2 }
    dice  = Measure-Replicate $dice @{ Test = 'Equality'; Rank = 10 }
}
$python = Find-Python 'numpy, scipy'
foreach ($design in $ours.Keys) {
    Write-Figure "${design}: ConvStat" ('{0:0.000} us a replicate' -f $ours[$design])
    if (-not $python) { continue }
    $theirs = (1..3 | ForEach-Object { [double] (& $python $PSScriptRoot/numpy_baseline.py $design)[-1] } | Measure-Object -Minimum).Minimum
    $ratio, $target = ($theirs / $ours[$design]), @{ paper = 25; dice = 10 }[$design]
    Write-Figure "${design}: NumPy over ConvStat" ('{0:0} times ({1:0.0} us)' -f $ratio, $theirs) "at least $target" ($ratio -ge $target)
}

$ratio = (Measure-Replicate $dice @{ Test = 'Equality' }) / $ours.dice
Write-Figure 'dice: Regularized over Wald' ('{0:0.0} times' -f $ratio) 'at most 4' ($ratio -le 4)

foreach ($method in 'Regularized', 'Pearson') {
    $small, $large = 10, 1e9 | ForEach-Object { Measure-Replicate (New-PowerScenario -P 0.3 -Q 0.8 -Size $_) @{ Method = $method } }
    Write-Figure "paper's model by ${method}: size 1e9 over size 10" ('{0:0.0} times' -f ($large / $small))
}

$seconds = Measure-Best { New-PowerScenario -Figure 1, 2, 3 | Invoke-PowerSimulation -Method Pearson, Wald, Oracle -Rank 1, 2 -AsPublished } -Runs 1
Write-Figure 'The three figures' ('{0:0.0} s' -f $seconds) 'about 30 s or less' ($seconds -le 30)
