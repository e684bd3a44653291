using System.Globalization;
using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>One message handed to one actor.</summary>
/// <param name="Time">The virtual time.</param>
/// <param name="Sender">The sender that the recipient sees, if any.</param>
/// <param name="Recipient">The actor that handles it.</param>
/// <param name="Message">The message.</param>
public sealed record Delivery(TimeSpan Time, IActorRef? Sender, IActorRef Recipient, object Message)
{
    /// <inheritdoc/>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture, $"{Time.TotalSeconds:0.000}s {NameOf(Sender)} -> {NameOf(Recipient)}: {Message}");

    /// <summary>The path below the simulation's root, whose own name may differ from run to run.</summary>
    internal static string NameOf(IActorRef? actor) => actor?.Path.Elements switch
    {
        null or ["deadLetters"] => "outside",
        ["temp", _] => actor is IAskRef { Asker: { } asker } ? $"{NameOf(asker)}'s ask" : "ask",
        ["temp", ..] and var path => string.Join('/', path.Skip(2)),
        [_, _, ..] and var path when MailboxDispatcher.Of(actor) is not null => string.Join('/', path.Skip(1)),
        _ => actor.Path.Name,
    };
}
