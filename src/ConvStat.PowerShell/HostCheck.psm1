# A manifest cannot ask for "5.1, or 7.4 and later". This loads before the assemblies, which would fail without saying why.
param([version] $Version = "$($PSVersionTable.PSVersion.Major).$($PSVersionTable.PSVersion.Minor)")

if ($Version -ge '6.0' -and $Version -lt '7.4') {
    $message = "ConvStat needs PowerShell 7.4 or later, or Windows PowerShell 5.1, and this is $Version. Update PowerShell."
    throw [Management.Automation.ErrorRecord]::new([PlatformNotSupportedException]::new($message), 'UnsupportedHost', 'NotInstalled', $Version)
}
