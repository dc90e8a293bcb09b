BeforeAll {
    . $PSScriptRoot/Common.ps1
    $hostile = '<img src=x onerror="document.title=1"><script>document.title=1</script> & _{x} ' + 'w' * 90
    $tests = Import-DiscreteSample $root/examples/logs/*.csv @long -GroupBy Host |
        Test-ConvolutionEquality Dns, Connect Total
    $everything = @(
        $tests
        @{ $hostile = 0, 1, 1; G = "$hostile " } | Test-ConvolutionFit -Expected 1 -GroupBy G
        Test-ConvolutionEquality -Sample (0..99) -ReferenceSample (50..149) -Method Wald
        Get-CovarianceRank -Sample @{ $hostile = 0, 1, 2, 2; B = 0, 1 }
        Import-DiscreteSample $root/examples/latency/week-2/web-03.csv.gz, $hostile Dns, Connect,
            Total -TimeProperty Time -ErrorAction Ignore | Test-ConvolutionEquality Dns, Connect Total
        New-PowerScenario 0.5, 0.5 0.3, 0.7 -LeftSize 10 | Find-SampleSize -Replicates 500
        Get-CovarianceRank -Sample 1, 1
        New-PowerScenario -P 0.3 -Q 0.8 -Rho 0, 0.2 -Size 10 -Name $hostile | Invoke-PowerSimulation -Replicates 100
        New-PowerScenario 0.5, 0.5 0.4, 0.6 -LeftSize 10 | Invoke-PowerSimulation -Replicates 100
    )
    function Get-Report([object[]] $Results) {
        Get-Content ($Results | Export-ConvolutionReport $TestDrive/report.html -Title $hostile -Force -PassThru) -Raw
    }
}

Describe 'Export-ConvolutionReport' {
    It 'puts rejections first' {
        [regex]::Matches((Get-Report $tests), '<a href="#test-\d+">(.*?)<')[0].Groups[1].Value | Should -Be web-03
    }

    It 'keeps a name that ends in # whole in a table heading' {
        Get-Report (@{ 'C#' = 0, 0, 1; B = 1, 1, 0 } | Test-ConvolutionEquality 'C#' B) | Should -BeLike '*>C#</th>*'
    }

    It 'escapes users'' text, fetches nothing and draws no NaN' {
        $page = Get-Report $everything
        $page | Should -BeLike '*&lt;script&gt;*'
        $page -cmatch '<img|<script|<link|https?://|NaN' | Should -BeFalse
    }

    It 'draws results that were stored as <Name> as it draws live ones' -ForEach @(
        @{ Name = 'JSON'; Trip = { $args[0] | ConvertTo-Json -Depth 4 | ConvertFrom-Json } }
        @{
            Name = 'remoting does'
            Trip = {
                $args[0] | ForEach-Object {
                    [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($_, 1))
                }
            }
        }
    ) {
        (Get-Report (& $Trip $everything)) -replace 'Written on.*' |
            Should -Be ((Get-Report $everything) -replace 'Written on.*')
    }

    It 'draws <_> of version 1.0' -ForEach 'results.clixml', 'results.json' {
        $path = "$root/tests/data/stored/format-1/$_"
        $stored = $_ -like '*.json' ? (Get-Content $path -Raw | ConvertFrom-Json) : (Import-Clixml $path)
        $page = Get-Report $stored
        $page | Should -BeLike '*2 of 4 tests show a difference*Covariance ranks*Power*'
        $stored[0..3].Verdict | ForEach-Object { $page | Should -BeLike "*$_*" }
    }

    It 'leads with what differs, what was not tested and the period' {
        $results = Import-DiscreteSample $root/examples/latency/week-2/*, gone.csv Dns, Connect,
            Total -GroupBy Host -TimeProperty Time -ErrorAction Ignore | Test-ConvolutionEquality Dns, Connect Total
        (Get-Report $results) -replace '(?s)<h2>Each result.*' |
            Should -BeLike ('*of 4 groups*web-03*From 2026-03-10 UTC on, Total is 21.3 higher*Not tested*gone.csv*' +
             'observations, from 2026-03-09 00:00 to 2026-03-15*')
        Get-Report ($results | Where-Object Group -EQ web-02) | Should -BeLike '*This is not an all-clear*'
    }

    It 'says where a power curve reaches 80%' {
        # By the normal approximation, 50% against 60% takes 387 a group.
        $curve = 300, 350, 400, 450 | ForEach-Object {
            New-PowerScenario 0.5, 0.5 0.4, 0.6 -LeftSize $_ -RightSize $_
        } | Invoke-PowerSimulation -Test Equality -Seed 1
        Get-Report $curve |
            Should -BeLike ('*<h2>Power</h2><p class="lead">Regularized reaches the usual aim of 80% in 2 of 4 ' +
             'scenarios, with as few as 800 observations*')
        Get-Report $curve | Should -Match 'reaches 80% at about (380|390|400)\.'
    }

    It 'keeps the permissions of the old report, and writes through a link' -Skip:$IsWindows {
        $old = New-Item $TestDrive/linked/old.html -Force
        $old.UnixFileMode = 'UserRead, UserWrite, GroupWrite'
        $link = New-Item $TestDrive/linked/link.html -ItemType SymbolicLink -Target old.html
        $tests | Export-ConvolutionReport $link -Force
        (Get-Item $link).LinkTarget | Should -Be old.html
        (Get-Item $old).UnixFileMode | Should -Be ([IO.UnixFileMode] 'UserRead, UserWrite, GroupWrite')
        Get-Content $old -Raw | Should -BeLike '*web-03*'

        Assert-Error FileUnwritable { $tests | Export-ConvolutionReport "$TestDrive/linked/$('n' * 300).html" }
        (Get-ChildItem $TestDrive/linked -Force).Name | Should -Be link.html, old.html
    }

    It 'warns of a name that promises another format' {
        $tests | Export-ConvolutionReport $TestDrive/report.pdf -WarningVariable warned
        $warned | Should -BeLike '*HTML*'
    }

    It 'draws Figure <Figure> over <Axis> in <Panels> panels' -ForEach @(
        @{ Figure = 1; Axis = 'Correlation rho'; Panels = 12 }
        @{ Figure = 2; Axis = 'Smallest sample size'; Panels = 16 }
        @{ Figure = 3; Axis = 'Probability p'; Panels = 12 }
    ) {
        [regex]::Matches((Get-Report (New-PowerScenario -Figure $Figure | Invoke-PowerSimulation -Replicates 8)),
            ">$Axis<").Count | Should -Be $Panels
    }

    It 'lists a thousand groups in a light page' {
        $page = Get-Report (1..1000 | ForEach-Object { @{ G = $_; A = 0, 1, 1, 2; B = 0, 1, ($_ % 4) } } |
            Test-ConvolutionEquality A B -GroupBy G)
        [regex]::Matches($page, '<details').Count | Should -Be 1000
        $page.Length | Should -BeLessThan 3MB
    }

    It 'leaves a file as it is without -Force, with -WhatIf, and after a fault' {
        Set-Content ($path = "$TestDrive/kept/old.html" | ForEach-Object { (New-Item $_ -Force).FullName }) old
        Assert-Error FileExists { $tests | Export-ConvolutionReport $path } '*-Force*'
        Assert-Error UnsupportedResult { $tests + 'text' | Export-ConvolutionReport $path -Force }
        Assert-Error NoData { @() | Export-ConvolutionReport $path -Force }
        Assert-Error PathNotFound { $tests | Export-ConvolutionReport $TestDrive/kept/no/new.html }
        $tests | Export-ConvolutionReport $path -Force -WhatIf
        Get-Content $path | Should -Be old
        (Get-ChildItem $TestDrive/kept -Force).Name | Should -Be old.html
    }
}

Describe 'The report in a browser' -Tag OneHost, LinuxTool {
    It 'fits a window <_> pixels wide, with its charts drawn and no script run' -ForEach 1280, 360 {
        $chromium = Get-Command chromium, chromium-browser, google-chrome -ErrorAction Ignore | Select-Object -First 1
        Skip-Unless $chromium 'Chromium is not on PATH'

        # Without the page's own policy, only the escaping stands between users' text and a script.
        Set-Content $TestDrive/page.html ((Get-Report $everything) -replace '<meta http-equiv[^>]*>' -replace
            '<details class="result">', '<details class="result" open>')
        Set-Content $TestDrive/frame.html @"
<iframe src="page.html" width="$_" height="800" onload="
  const page = this.contentDocument, charts = [...page.querySelectorAll('svg.chart')];
  const ids = [...page.querySelectorAll('[id]')].map(e => e.id);
  const inside = (a, b) =>
    a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  document.body.textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    charts: charts.filter(c => c.getBoundingClientRect().width > 250
      && c.querySelector('rect, polyline, ellipse')).length,
    clippedLabels: charts.flatMap(c => [...c.querySelectorAll('text')]
      .filter(t => !inside(t.getBoundingClientRect(), c.getBoundingClientRect()))).length,
    repeatedIds: ids.length - new Set(ids).size,
    deadLinks: [...page.links].filter(a => !page.querySelector(a.hash)).length,
    scriptRan: page.title == '1' })"></iframe>
"@
        $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
            '--disable-component-update',
            '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND', '--allow-file-access-from-files',
                "--user-data-dir=$TestDrive/profile"
        if ([Environment]::IsPrivilegedProcess) { $flags += '--no-sandbox' }
        $dom = & $chromium @flags --dump-dom ([uri]::new("$TestDrive/frame.html", 'Absolute').AbsoluteUri) 2> $null
        [regex]::Match("$dom", '\{.*\}').Value |
            Should -Be '{"overflow":0,"charts":15,"clippedLabels":0,"repeatedIds":0,"deadLinks":0,"scriptRan":false}'
    }
}
