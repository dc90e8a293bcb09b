# Writes one synthetic week of an nginx access log, in which one request in 200 fails.
# In week 2, items take twice as long from Thursday on, and from Friday on a quarter of the carts fail at once.
param([Parameter(Mandatory)] [int] $Week)

$random = [random]::new($Week)
foreach ($i in 0..5599) {
    $day = $i / 800
    $path = ('/health', '/shop/cart', '/shop/item', '/shop/item')[$i % 4]
    $seconds, $status, $failing = (0.02 - 0.03 * [math]::Log(1 - $random.NextDouble())), 200, 0.005
    if ($path -eq '/health') { $seconds, $failing = 0.001, 0 }
    if ($Week -eq 2 -and $day -ge 3 -and $path -eq '/shop/item') { $seconds *= 2 }
    if ($Week -eq 2 -and $day -ge 4 -and $path -eq '/shop/cart') { $failing = 0.25 }
    if ($random.NextDouble() -lt $failing) { $seconds, $status = 0.002, 502 }
    [string]::Format([cultureinfo]::InvariantCulture,
        '192.0.2.{0} - - [{1:dd/MMM/yyyy:HH:mm:ss} +0000] "GET {2} HTTP/1.1" {3} 512 "-" "curl/8" rt={4:0.000}',
        $random.Next(1, 255), [datetime]::new(2026, 3, 2).AddDays(7 * ($Week - 1) + $day), $path, $status, $seconds)
}
