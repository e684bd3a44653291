using System.CommandLine;
using ActorReplicas.Hocon;
using ActorReplicas.Workers;

namespace ActorReplicas.Cli.Options;

internal sealed class TlsOptions
{
    private readonly Option<string?> _certificate =
        CommonOptions.Path("--tls-cert", "This node's certificate, in PEM. Any address but loopback needs TLS.");
    private readonly Option<string?> _key = CommonOptions.Path("--tls-key", "Its private key, in PEM.");
    private readonly Option<string?> _authority =
        CommonOptions.Path("--tls-ca", "The authority that signed every node's certificate, in PEM.");

    public IEnumerable<Option<string?>> Options => [_certificate, _key, _authority];

    public Tls? Read(ParseResult arguments) => Options.Select(arguments.GetValue).ToList() switch
    {
        [null, null, null] => null,
        [{ } certificate, { } key, { } authority] => Tls.Load(certificate, key, authority),
        _ => throw new UsageException("--tls-cert, --tls-key and --tls-ca go together. Give all three."),
    };
}
