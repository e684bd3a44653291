using Newtonsoft.Json.Linq;

namespace ActorReplicas.Sandbox;

/// <summary>Lets a script start again without its host noticing: a call may have drawn a number, or spent a budget.</summary>
internal sealed class HostCalls(HostFunction function)
{
    private readonly Queue<JToken> _answers = [];

    public HostFunction Recording => function with { Call = Record };

    public HostFunction Replaying => function with { Call = Replay };

    private JToken Record(JToken[] args)
    {
        var answer = function.Call(args);
        _answers.Enqueue(answer);
        return answer;
    }

    private JToken Replay(JToken[] args) => _answers.TryDequeue(out var answer) ? answer : function.Call(args);
}
