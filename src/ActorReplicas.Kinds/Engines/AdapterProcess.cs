using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Net.Sockets;
using System.Text;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Engines;

/// <summary>One running adapter: a line of JSON goes in, and exactly one comes out. After any trouble it is killed.</summary>
internal sealed class AdapterProcess : IDisposable
{
    public const int LongestReply = 64 << 20;

    private const int DeepestReply = 256;
    private const int LogKept = 2000;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    private readonly Process _process;
    private readonly TimeSpan _patience;
    private readonly Stream _replies;

    // Waiting on the pipe itself costs a fraction of an asynchronous read, and can still time out. Windows has no such thing.
    private readonly Socket? _pipe;
    private readonly Task _logging;
    private volatile string _log = "";
    private byte[] _buffer = new byte[1 << 16];
    private RunAbortedException? _failure;

    public AdapterProcess(IReadOnlyList<string> command, TimeSpan patience)
    {
        _patience = patience;
        try
        {
            _process = Process.Start(new ProcessStartInfo(command[0], command.Skip(1))
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception failure)
        {
            var reason = new Win32Exception(failure.NativeErrorCode).Message;
            throw new RunAbortedException($"the adapter '{command[0]}' cannot be started: {reason}.");
        }

        _replies = _process.StandardOutput.BaseStream;
        if (!OperatingSystem.IsWindows() && _replies is PipeStream pipe)
            _pipe = new Socket(new SafeSocketHandle(pipe.SafePipeHandle.DangerousGetHandle(), ownsHandle: false));

        // A thread of its own, because a busy pool would leave the log unread when an error needs it.
        var standardError = _process.StandardError;
        _logging = Task.Factory.StartNew(
            () => KeepEndOfLog(standardError), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public bool HasFailed => _failure is not null;

    /// <exception cref="RunAbortedException">The adapter exited, stalled or wrote something else.</exception>
    public (JObject Reply, string Line) Ask(string request)
    {
        if (_failure is not null)
            throw _failure;

        var line = Exchange(request);
        try
        {
            using var reader = new JsonTextReader(new StringReader(line))
            {
                DateParseHandling = DateParseHandling.None,
                MaxDepth = DeepestReply,
            };
            var reply = JObject.Load(reader);
            return reader.Read() ? throw new JsonReaderException() : (reply, line);
        }
        catch (JsonReaderException)
        {
            throw Fail($"wrote {Words.Quote(line)}, which is not a JSON object. Log to standard error", request);
        }
    }

    public RunAbortedException Fail(string what, string request)
    {
        Kill();
        _logging.Wait(Glance * 5);
        var log = _log.Trim() is { Length: > 0 } text
            ? "The end of its log:\n  " + text.ReplaceLineEndings("\n  ")
            : "Its log is empty.";
        return _failure = new RunAbortedException(
            $"the adapter {what}.\nIts last request: {(request.Length > 300 ? request[..300] + "..." : request)}\n{log}");
    }

    /// <summary>Any thread may call this, even during a request.</summary>
    public void Kill()
    {
        _failure ??= new RunAbortedException("the adapter was stopped.");
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(Glance);
    }

    /// <summary>Also closes the pipes, of which a sweep that confirms thousands of failures would run out.</summary>
    public void Dispose()
    {
        Kill();
        _pipe?.Dispose();
        _process.StandardInput.BaseStream.Dispose();
        _replies.Dispose();
        _process.Dispose();
    }

    private string Exchange(string request)
    {
        var started = Stopwatch.GetTimestamp();
        Send(request);
        for (var length = 0; ;)
        {
            if (length == LongestReply)
                throw Fail($"wrote a line of over {LongestReply >> 20} MB", request);
            if (length == _buffer.Length)
                Array.Resize(ref _buffer, length * 2);

            var count = Read(length, started) ?? throw Stalled(request);
            if (count == 0)
                throw Exited(request);

            var end = _buffer.AsSpan(length, count).IndexOf((byte)'\n');
            length += count;
            if (end < 0)
                continue;

            var text = Encoding.UTF8.GetString(_buffer, 0, length).TrimEnd();
            return text.Contains('\n')
                ? throw Fail($"wrote several lines for one request: {Words.Quote(text)}. Log to standard error", request)
                : text;
        }
    }

    private void Send(string request)
    {
        try
        {
            var requests = _process.StandardInput.BaseStream;
            if (!requests.WriteAsync(Encoding.UTF8.GetBytes(request + "\n")).AsTask().Wait(_patience))
                throw Stalled(request);
            requests.Flush();
        }
        catch (Exception failure) when (failure is IOException or AggregateException)
        {
            throw Exited(request);
        }
    }

    /// <summary>How many bytes came, 0 if none ever will, or null if patience ran out.</summary>
    private int? Read(int offset, long started)
    {
        var reading = _pipe is null ? _replies.ReadAsync(_buffer.AsMemory(offset)).AsTask() : null;
        while (Stopwatch.GetElapsedTime(started) < _patience)
        {
            if (reading?.Wait(Glance) ?? _pipe!.Poll(Glance, SelectMode.SelectRead))
                return reading?.Result ?? _replies.Read(_buffer.AsSpan(offset));
            if (_process.HasExited)
                return 0;
        }

        return null;
    }

    private RunAbortedException Stalled(string request) =>
        Fail($"gave no answer for {Quantities.Describe(_patience)}. If it is only slow, raise --engine-wait", request);

    private RunAbortedException Exited(string request) => Fail(
        _process.WaitForExit(Glance * 5) ? $"exited with code {_process.ExitCode}" : "closed its standard input or output",
        request);

    private void KeepEndOfLog(StreamReader standardError)
    {
        var chunk = new char[LogKept];
        using var errors = standardError;
        while (errors.Read(chunk) is > 0 and var count)
        {
            var log = string.Concat(_log, chunk.AsSpan(0, count));
            _log = log[Math.Max(0, log.Length - LogKept)..];
        }
    }
}
