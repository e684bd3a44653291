using System.Text;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Workers;

/// <summary>
/// A scenario with every file and variable that it read. On a worker these are all the files and variables that there are.
/// </summary>
internal sealed record Job(
    string Path, IReadOnlyList<string> Overrides, Dictionary<string, byte[]?> Files, Dictionary<string, string?> Variables,
    bool IsStress) : IInputSource
{
    public const int MostBytes = 256 << 20;

    /// <summary>The file must have come from <see cref="ScenarioFile.Load"/>, from any source.</summary>
    public static byte[] Pack(ScenarioFile file, bool isStress)
    {
        // Read again, since a source that several scenarios share has recorded the others' files too.
        var input = new RecordingInput(file.Sources.Input);
        ScenarioFile.Load(file.Path, file.Overrides, new ScenarioSources(input, new UserCode()));
        var bytes = Encoding.UTF8.GetBytes(
            Wire.Write(new Job(file.Path, file.Overrides, new(input.Files), new(input.Variables), isStress)));
        return bytes.Length <= MostBytes ? bytes : throw new UsageException(
            $"--workers: the scenario and its files come to {bytes.Length >> 20} MB, and the limit is {MostBytes >> 20} MB.");
    }

    public static Job Unpack(ReadOnlySpan<byte> bytes) => Wire.Read<Job>(Encoding.UTF8.GetString(bytes));

    public byte[]? ReadFile(string path, long maxBytes) =>
        Files.GetValueOrDefault(path) is var bytes && bytes?.Length > maxBytes ? throw new IOException("it is too big") : bytes;

    public string? Variable(string name) => Variables.GetValueOrDefault(name);

    /// <summary>Gives a way to turn a ticket into its result's JSON, on any thread.</summary>
    public Func<Ticket, string> Prepare(CancellationToken cancellation)
    {
        var file = ScenarioFile.Load(Path, Overrides, new ScenarioSources(this, new UserCode()));
        if (IsStress)
        {
            var trial = new SeedTrial(file);
            return ticket => Wire.Write(SeedReply.Of(trial.Run(ticket.Seed, cancellation)));
        }

        // Tickets come in order, so the last point built is nearly always the next one's too.
        var last = Tuple.Create(0, file.First);
        return ticket =>
        {
            var (point, scenario) = last;
            if (point != ticket.Point)
                last = new(ticket.Point, scenario = file.ScenarioAt(ticket.Point));
            return Wire.Write(RunReply.Of(Emulation.Run(scenario, ticket.Seed, cancellation: cancellation)));
        };
    }
}
