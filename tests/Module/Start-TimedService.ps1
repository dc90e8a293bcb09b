# Serves a histogram on 127.0.0.1 for twelve scrapes, and writes each synthetic timing that it holds.
# It is idle at first and at last, so that a scrape which Prometheus gave up on loses nothing.
param([int] $Port, [int] $Seed)

$random, $timings = [random]::new($Seed), [Collections.Generic.List[double]]::new()
$listener = [Net.HttpListener]::new()
$listener.Prefixes.Add("http://127.0.0.1:$Port/")
$listener.Start()
try {
    foreach ($scrape in 1..12) {
        $request = $listener.GetContextAsync()
        if (-not $request.Wait(60000)) { throw 'Prometheus did not scrape.' }
        if ($scrape -in 5..8) { 1..50 | ForEach-Object { $timings.Add(-0.1 * [math]::Log(1 - $random.NextDouble())) } }
        $lines = @(
            '# TYPE request_seconds histogram'
            foreach ($edge in 0.05, 0.1, 0.25) { "request_seconds_bucket{le=""$edge""} $(@($timings -le $edge).Count)" }
            "request_seconds_bucket{le=""+Inf""} $($timings.Count)"
            "request_seconds_sum $([Linq.Enumerable]::Sum($timings))"
            "request_seconds_count $($timings.Count)`n"
        )
        $request.Result.Response.ContentType = 'text/plain; version=0.0.4'
        $request.Result.Response.Close([Text.Encoding]::UTF8.GetBytes($lines -join "`n"), $false)
    }
}
finally { $listener.Close() }
$timings
