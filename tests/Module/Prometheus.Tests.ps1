# A real Prometheus on 127.0.0.1 scrapes a small service, which restarts once.
BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'A real Prometheus' -Tag OneHost, LinuxTool {
    It 'answers with the counts and the mean that the service logged' {
        Skip-Unless (Get-Command prometheus -ErrorAction Ignore) 'Prometheus is not on PATH'
        $listeners = 1, 2 | ForEach-Object { $each = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0); $each.Start(); $each }
        $servicePort, $port = $listeners.LocalEndpoint.Port
        $listeners.Stop()
        Set-Content $TestDrive/prometheus.yml @"
global: { scrape_interval: 200ms, scrape_timeout: 200ms }
scrape_configs: [{ job_name: shop, static_configs: [{ targets: ['127.0.0.1:$servicePort'] }] }]
"@
        $server = Start-Process prometheus -PassThru -RedirectStandardError $TestDrive/prometheus.log -ArgumentList @(
            "--config.file=$TestDrive/prometheus.yml", "--storage.tsdb.path=$TestDrive/data"
            "--web.listen-address=127.0.0.1:$port"
        )
        try {
            $start = [DateTimeOffset]::UtcNow.ToUnixTimeSeconds()
            $timings = 1, 2 | ForEach-Object { & $PSScriptRoot/Start-TimedService.ps1 -Port $servicePort -Seed $_ }
            $answer = Invoke-RestMethod "http://127.0.0.1:$port/api/v1/query_range" -NoProxy -Body @{
                query = '{__name__=~"request_seconds_(bucket|sum)"}'
                start = $start
                end   = [DateTimeOffset]::UtcNow.ToUnixTimeSeconds() + 1
                step  = '100ms'
            }
        }
        finally { Stop-Process $server; $server.WaitForExit() }

        $sample = $answer | ConvertTo-DiscreteSample -Property request_seconds -GroupBy job
        $counts = $timings | Group-Object { $value = $_; @(0.05, 0.1, 0.25 | Where-Object { $_ -lt $value }).Count }
        "$($sample.Group) $($sample.Unit) $($sample.BlockKind)" | Should -Be 'shop s Time'
        $sample.Counts | Should -Be ($counts | ForEach-Object Count)
        Assert-Close ($timings | Measure-Object -Average).Average $sample.Mean 1e-6
        $median, $truth = ($sample | Get-Convolution -Percentile 50), ($timings | Sort-Object)[$timings.Count / 2]
        $median.Lower -le $truth -and $truth -le $median.Upper | Should -BeTrue
    }
}
