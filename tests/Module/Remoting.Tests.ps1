BeforeAll {
    . $PSScriptRoot/Common.ps1

    # Starts a private sshd on 127.0.0.1, whose subsystems are hosts with this version, another and none.
    function Start-Server {
        $sshd = Get-Command sshd, /usr/sbin/sshd -CommandType Application -ErrorAction Ignore | Select-Object -First 1
        if ($IsWindows -or -not $sshd -or -not (Get-Command ssh, ssh-keygen -ErrorAction Ignore)) { return }
        foreach ($key in 'host', 'user') { ssh-keygen -q -t ed25519 -N '' -f $TestDrive/$key }
        $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
        $listener.Start()
        $port = $listener.LocalEndpoint.Port
        $listener.Stop()
        $null = (Copy-Module $TestDrive/current), (Copy-Module $TestDrive/other 0.9.0)
        $subsystems = 'current', 'other', 'bare' | ForEach-Object {
            Set-Content $TestDrive/$_.sh ("XDG_DATA_HOME='$TestDrive/data' PSModulePath='$TestDrive/$_' exec " +
                 "'$((Get-PowerShellCommand) -join "' '")' -sshs -NoLogo -NoProfile")
            "Subsystem $_ /bin/sh $TestDrive/$_.sh"
        }
        Set-Content $TestDrive/sshd_config @(
            "ListenAddress 127.0.0.1:$port", "HostKey $TestDrive/host", "AuthorizedKeysFile $TestDrive/user.pub"
            'PidFile none', 'StrictModes no', 'UsePAM no', 'PasswordAuthentication no', 'KbdInteractiveAuthentication no'
            $subsystems
        )
        Set-Content $TestDrive/known_hosts "[127.0.0.1]:$port $(Get-Content $TestDrive/host.pub)"
        $process = Start-Process $sshd.Source -ArgumentList '-D', '-f', "$TestDrive/sshd_config", '-E',
            "$TestDrive/sshd.log" -PassThru
        while (-not $process.HasExited -and "$(Get-Content $TestDrive/sshd.log -ErrorAction Ignore)" -notmatch
            'Server listening') { Start-Sleep -Milliseconds 50 }
        if (-not $process.HasExited) { @{ Process = $process; Port = $port } }
    }

    function Connect-Host([string] $Subsystem = 'current') {
        $options = @{ UserKnownHostsFile = "$TestDrive/known_hosts"; BatchMode = 'yes'; IdentitiesOnly = 'yes' }
        $login = @{ HostName = '127.0.0.1'; Port = $server.Port; KeyFilePath = "$TestDrive/user"; Options = $options }
        New-PSSession @login -Subsystem $Subsystem -ErrorAction Stop
    }

    function Skip-WithoutServer { Skip-Unless $sessions $reason }

    # Makes a host end itself once it has been handed blocks, which is when it looks the cmdlet up.
    function Set-Doom([object] $Session) {
        Invoke-Command $Session {
            function global:Get-Command { Stop-Process -Id $PID -Force }
        }
    }

    $server = Start-Server
    $reason = 'no sshd could be started on 127.0.0.1'
    $sessions = if ($server) {
        try { (Connect-Host), (Connect-Host) } catch { $reason = "the test's sshd refused the login: $_" }
    }
    $scenarios = New-PowerScenario -P 0.3 -Q 0.8 -Rho 0, 0.25 -Size 10, 20, 20
    $settings = @{ Method = 'Regularized', 'Pearson', 'Oracle'; Replicates = 300001; Seed = 7; AsPublished = $true }
    $local = $scenarios | Invoke-PowerSimulation @settings | ConvertTo-Csv
}

AfterAll {
    Get-PSSession | Remove-PSSession
    if ($server) { $server.Process.Kill($true) }
}

Describe 'Fleets' {
    It 'merges the tallies of hosts into those of one big file' {
        Skip-WithoutServer
        $files = (Get-ChildItem $root/examples/logs).FullName
        $tallies = foreach ($i in 0, 1) {
            Invoke-Command $sessions[$i] {
                Import-DiscreteSample $args -NameProperty Stage -ValueProperty Retries
            } -ArgumentList $files[(2 * $i)..(2 * $i + 1)]
        }
        $tallies[0].PSObject.TypeNames | Should -Contain 'Deserialized.ConvStat.DiscreteSample'
        ($tallies | Test-ConvolutionEquality Dns, Connect Total).PValue |
            Should -Be (Import-DiscreteSample $files @long | Test-ConvolutionEquality Dns, Connect Total).PValue
        ($tallies | Test-ConvolutionEquality Dns, Connect Total -GroupBy PSComputerName).Group | Should -Be '127.0.0.1'
    }

    It 'brings back blocks and unread files, and sends scenarios' {
        Skip-WithoutServer
        $logs = "$root/examples/latency/week-2/*"
        $samples = Invoke-Command $sessions[0] {
            Import-DiscreteSample $using:logs, gone.csv Dns, Connect, Total -TimeProperty Time -ErrorAction Ignore
        }
        $result = $samples | Test-ConvolutionEquality Dns, Connect Total
        $result.PValue | Should -Be (Import-DiscreteSample $logs Dns, Connect, Total -TimeProperty Time |
            Test-ConvolutionEquality Dns, Connect Total).PValue
        $result.NotTested.Name | Should -Be gone.csv
        (Invoke-Command $sessions[0] { $using:scenarios | Invoke-PowerSimulation -Seed 1 }).RejectionRate |
            Should -Be ($scenarios | Invoke-PowerSimulation -Seed 1).RejectionRate
    }

    It 'merges joint samples' {
        Skip-WithoutServer
        $path = "$root/examples/requests.csv"
        (Invoke-Command $sessions { Import-DiscreteSample $using:path -CountProperty Requests -Joint } |
            Test-SubIndependence).PValue |
            Should -Be (Import-Csv $path, $path | Test-SubIndependence -CountProperty Requests).PValue
    }
}

Describe 'Invoke-PowerSimulation -Session' {
    It 'gives the local numbers for the same seed' {
        Skip-WithoutServer
        $scenarios | Invoke-PowerSimulation @settings -Session $sessions -WarningVariable warned | ConvertTo-Csv |
            Should -Be $local
        $warned | Should -BeNullOrEmpty
    }

    It 'runs the blocks of a lost session <Where>' -ForEach @(
        @{ Where = 'in the other sessions'; Others = 1 }
        @{ Where = 'on this machine'; Others = 0 }
    ) {
        Skip-WithoutServer
        Set-Doom ($doomed = Connect-Host)
        $scenarios |
            Invoke-PowerSimulation @settings -Session (@($doomed) + @($sessions |
            Select-Object -First $Others)) -WarningVariable warned |
            ConvertTo-Csv | Should -Be $local
        $warned | Should -BeLike "*was lost*$Where*"
    }

    It 'refuses a host with <Subsystem> modules' -ForEach @(
        @{ Subsystem = 'bare'; Id = 'RemoteModuleMissing' }
        @{ Subsystem = 'other'; Id = 'RemoteVersionMismatch' }
    ) {
        Skip-WithoutServer
        Assert-Error $Id {
            $scenarios | Invoke-PowerSimulation -Session (Connect-Host $Subsystem)
        } "*127.0.0.1*Install version $((Get-Module ConvStat).Version)*"
    }
}
