namespace ConvStat.Data.Formats.Lines;

/// <summary>A kind of log: the layouts that its lines may have, and the numbers that mean a missing value in it.</summary>
internal sealed record LogKind(string Name, LineLayout[] Layouts, params object?[] Missing)
{
    /// <summary>A vendor's name that only letter case tells from another column's, and what it is called here.</summary>
    public (string Vendor, string Own)? Renamed { get; init; }

    /// <summary>The columns in which a plus sign marks a value that was logged before it was complete, and the setting that causes that.</summary>
    public (string[] Columns, string Cause) LowerBounds { get; init; } = ([], "");
}

/// <summary>The line logs that are known, in their vendors' words. <see cref="LineLayout"/> explains the templates.</summary>
internal static class KnownLayouts
{
    private const string Common =
        "{remote_addr} {ident} {*remote_user} [{@time_local}] \"{*request}\" {#status} {#body_bytes_sent}";

    private const string Combined = Common + " \"{*http_referer}\" \"{*http_user_agent}\"";
    private const string HAProxy = "{client_ip}:{#client_port} [{@accept_date}] {frontend} {backend}/{server} ";
    private const string HAProxyEnd =
        " {termination_state} {#actconn}/{#feconn}/{#beconn}/{#srv_conn}/{#retries} {#srv_queue}/{#backend_queue}";

    private const string Envoy = "[{@start_time}] \"{method} {path} {protocol}\" {#response_code} {response_flags} ";
    private const string EnvoyEnd =
        "{#bytes_received} {#bytes_sent} {#duration} {#upstream_service_time} \"{*x_forwarded_for}\" \"{*user_agent}\" "
        + "\"{*request_id}\" \"{*authority}\" \"{*upstream_host}\"";
    private const string IstioTail =
        "upstream_cluster upstream_local_address downstream_local_address downstream_remote_address requested_server_name route_name";

    public static LogKind[] WithHeads { get; } =
    [
        new(
            "access log",
            [
                // Traefik adds a number, two quoted fields and a duration.
                new(Combined)
                {
                    Variant = (" \"\" ", "ms", new(Combined, "request_count router server_url duration")),
                },
                new(Common),
            ]
        ),
        new(
            "HAProxy log",
            [
                new(
                    HAProxy
                        + "{#Tq}/{#Tw}/{#Tc}/{#Tr}/{#Ta} {#status} {#bytes_read} {request_cookie} {response_cookie}"
                        + HAProxyEnd,
                    "\"http_request"
                ),
                new(HAProxy + "{#Tw}/{#Tc}/{#Tt} {#bytes_read}" + HAProxyEnd),
            ],
            -1
        )
        {
            Renamed = ("TR", "Tq"),
            LowerBounds = (["Ta", "Tt", "bytes_read"], "option logasap"),
        },
        new(
            "AWS Application Load Balancer log",
            [
                new(
                    "{type} {@time} {elb} {client:port} {target:port} {#request_processing_time} {#target_processing_time} {#response_processing_time} "
                        + "{#elb_status_code} {#target_status_code} {#received_bytes} {#sent_bytes} \"{*request}\"",
                    "user_agent ssl_cipher ssl_protocol target_group_arn trace_id domain_name chosen_cert_arn matched_rule_priority "
                        + "request_creation_time actions_executed redirect_url error_reason target:port_list target_status_code_list "
                        + "classification classification_reason conn_trace_id"
                ),
            ],
            -1
        ),
        new(
            "AWS Classic Load Balancer log",
            [
                new(
                    "{@time} {elb} {client:port} {backend:port} {#request_processing_time} {#backend_processing_time} {#response_processing_time} "
                        + "{#elb_status_code} {#backend_status_code} {#received_bytes} {#sent_bytes} \"{*request}\"",
                    "user_agent ssl_cipher ssl_protocol"
                ),
            ],
            -1
        ),
        new(
            "AWS Network Load Balancer log",
            [
                new(
                    "{type} {#version} {@time} {elb} {listener} {client:port} {destination:port} {#connection_time} {#tls_handshake_time} {#received_bytes} {#sent_bytes}",
                    "incoming_tls_alert chosen_cert_arn chosen_cert_serial tls_cipher tls_protocol_version tls_named_group domain_name "
                        + "alpn_fe_protocol alpn_be_protocol alpn_client_preference_list tls_connection_creation_time"
                ),
            ],
            -1
        ),
        new(
            "Envoy log",
            [
                new(Envoy + EnvoyEnd),
                new(
                    Envoy
                        + "{response_code_details} {connection_termination_details} \"{*upstream_transport_failure_reason}\" "
                        + EnvoyEnd,
                    IstioTail
                ),
                // Istio up to 1.7, and 1.8.
                new(Envoy + "\"{*mixer_status}\" \"{*upstream_transport_failure_reason}\" " + EnvoyEnd, IstioTail),
                new(Envoy + "\"{*upstream_transport_failure_reason}\" " + EnvoyEnd, IstioTail),
            ]
        ),
    ];

    /// <summary>It has nothing but keys, which other lines may have too. So it is tried last.</summary>
    public static LogKind Logfmt { get; } = new("logfmt", [new("")]);
}
