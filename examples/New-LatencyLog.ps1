# Makes the synthetic logs in the folder latency: two weeks of requests on four hosts.
# Connecting is slower in busy spells, which last for hours. From Tuesday of week 2, web-03 has a stage that nobody logs.
$ErrorActionPreference = 'Stop'
$random = [random]::new(7)

function Get-Normal { [math]::Sqrt(-2 * [math]::Log(1 - $random.NextDouble())) * [math]::Cos(2 * [math]::PI * $random.NextDouble()) }

function Get-Latency([double] $Median, [double] $Spread) { [int] ($Median * [math]::Exp($Spread * (Get-Normal))) }

foreach ($week in 1, 2) {
    $monday = [datetime]::new(2026, 3, 2).AddDays(7 * ($week - 1))
    $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/latency/week-$week").FullName
    foreach ($server in 'web-01', 'web-02', 'web-03', 'web-04') {
        $writer = [IO.StreamWriter]::new([IO.Compression.GZipStream]::new([IO.File]::Create("$folder/$server.csv.gz"), [IO.Compression.CompressionLevel]::SmallestSize))
        $writer.Write("Time,Host,Dns,Connect,Total`n")
        $load = 0
        for ($time = $monday; $time -lt $monday.AddDays(7); $time = $time.AddSeconds($random.Next(1, 400))) {
            $load = 0.97 * $load + 0.06 * (Get-Normal)
            $dns, $connect = (Get-Latency 8 0.6), (Get-Latency (30 * [math]::Exp($load)) 0.45)
            $hidden = $week -eq 2 -and $server -eq 'web-03' -and $time -ge $monday.AddDays(1) ? (Get-Latency 20 0.3) : 0

            # The stages are logged for only some requests.
            $fields = ($time.ToString('s') + 'Z'), $server, ($random.Next(3) ? '-' : $dns), ($random.Next(2) ? '-' : $connect), ($dns + $connect + $hidden)
            $writer.Write("$($fields -join ',')`n")
        }
        $writer.Dispose()
    }
}
