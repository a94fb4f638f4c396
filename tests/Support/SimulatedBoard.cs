using Capflow.Cli;

namespace Capflow.Tests.Support;

/// <summary><c>capflow board --simulate</c>, serving for as long as a class's tests run.</summary>
public sealed class SimulatedBoard : IAsyncLifetime, IDisposable
{
    private readonly CancellationTokenSource _interruption = new();
    private readonly FirstLine _output = new();
    private readonly StringWriter _error = new();
    private Task<int> _exitCode = Task.FromResult(0);

    /// <summary>Of the core on it. At these widths some numbers take two registers.</summary>
    public static string[] Options { get; } =
        ["--n", "3", "--m", "4", "--method", "lean", "--tolerance", "1e-2", "--bits", "33", "--lanes", "1"];

    public string Device { get; private set; } = "";

    public async Task InitializeAsync()
    {
        string[] arguments = ["board", "--simulate", .. Options];
        _exitCode = CapflowApp.RunAsync(arguments, Stream.Null, _output, _error, _interruption.Token);
        Assert.True(await Task.WhenAny(_output.Line.Task, _exitCode) != _exitCode, _error.ToString());
        Device = await _output.Line.Task;
    }

    public async Task DisposeAsync()
    {
        await _interruption.CancelAsync();
        Assert.Equal((int)ExitCode.Interrupted, await _exitCode);
    }

    public void Dispose()
    {
        _interruption.Dispose();
        _output.Dispose();
        _error.Dispose();
    }

    private sealed class FirstLine : StringWriter
    {
        public TaskCompletionSource<string> Line { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override void WriteLine(string? value) => Line.TrySetResult(value!);
    }
}
