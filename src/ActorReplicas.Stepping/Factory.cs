using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>
/// Makes actors from a delegate. <c>Props.Create</c> evaluates an expression tree each time, which costs more than a short run.
/// </summary>
internal static class Factory
{
    public static Props Props<TActor>(Func<TActor> create)
        where TActor : ActorBase => Akka.Actor.Props.CreateBy(new Producer<TActor>(create));

    private sealed class Producer<TActor>(Func<TActor> create) : IIndirectActorProducer
        where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
