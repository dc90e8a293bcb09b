# Makes the synthetic logs in the folder latency: two weeks of requests on four hosts.
# Both stages share a load, which follows the day and has busy spells of some hours. Every time is rounded down.
# From Tuesday of week 2, web-03 has a stage that nobody logs. From Wednesday, connecting takes twice as long on web-02.
$ErrorActionPreference = 'Stop'
$random = [random]::new(7)

function Get-Normal { [math]::Sqrt(-2 * [math]::Log(1 - $random.NextDouble())) * [math]::Cos(2 * [math]::PI * $random.NextDouble()) }

function Get-Latency([double] $Median, [double] $Spread) { $Median * [math]::Exp($Spread * (Get-Normal)) }

foreach ($week in 1, 2) {
    $monday = [datetime]::new(2026, 3, 2).AddDays(7 * ($week - 1))
    $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/latency/week-$week").FullName
    foreach ($server in 'web-01', 'web-02', 'web-03', 'web-04') {
        $writer = [IO.StreamWriter]::new([IO.Compression.GZipStream]::new([IO.File]::Create("$folder/$server.csv.gz"), [IO.Compression.CompressionLevel]::Optimal))
        $writer.Write("Time,Host,Dns,Connect,Total`n")
        $spell = 0
        for ($time = $monday; $time -lt $monday.AddDays(7); $time = $time.AddSeconds($random.Next(1, 200))) {
            $day = ($time - $monday).TotalDays
            $spell = 0.97 * $spell + 0.05 * (Get-Normal)
            $load = [math]::Exp($spell - 0.3 * [math]::Cos(2 * [math]::PI * $day))
            $slowdown = if ($week -eq 2 -and $server -eq 'web-02' -and $day -ge 2) { 2 } else { 1 }
            $hidden = if ($week -eq 2 -and $server -eq 'web-03' -and $day -ge 1) { Get-Latency 20 0.3 } else { 0 }
            $dns, $connect = (Get-Latency (10 * $load) 0.4), (Get-Latency (26 * $load * $slowdown) 0.35)

            # The stages are logged for only some requests.
            $loggedDns = if ($random.Next(3)) { '-' } else { [math]::Floor($dns) }
            $loggedConnect = if ($random.Next(2)) { '-' } else { [math]::Floor($connect) }
            $fields = ($time.ToString('s') + 'Z'), $server, $loggedDns, $loggedConnect, [math]::Floor($dns + $connect + $hidden)
            $writer.Write("$($fields -join ',')`n")
        }
        $writer.Dispose()
    }
}
