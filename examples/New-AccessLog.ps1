# Writes one synthetic week of an nginx access log. In week 2 the shop takes twice as long from Thursday on.
param([Parameter(Mandatory)] [int] $Week)

$random = [random]::new($Week)
foreach ($i in 0..2799) {
    $time = [datetime]::new(2026, 3, 2).AddDays(7 * ($Week - 1) + $i / 400)
    $path = ('/health', '/shop/cart', '/shop/item', '/shop/item')[$i % 4]
    $seconds = if ($path -eq '/health') { 0.001 } else { 0.02 - 0.03 * [math]::Log(1 - $random.NextDouble()) }
    if ($Week -eq 2 -and $i -ge 1200 -and $path -ne '/health') { $seconds *= 2 }
    [string]::Format([cultureinfo]::InvariantCulture,
        '192.0.2.{0} - - [{1:dd/MMM/yyyy:HH:mm:ss} +0000] "GET {2} HTTP/1.1" 200 512 "-" "curl/8" rt={3:0.000}',
        $random.Next(1, 255), $time, $path, $seconds)
}
