namespace StreamingDsd.Cli.Tests;

/// <summary>Waits for a condition, for as long as a heavily loaded machine may need.</summary>
internal static class Wait
{
    private const int PatienceMilliseconds = 120_000;
    private const int PauseMilliseconds = 50;

    public static Task Until(Func<bool> condition) => Until(() => Task.FromResult(condition()));

    public static async Task Until(Func<Task<bool>> condition)
    {
        long deadline = Environment.TickCount64 + PatienceMilliseconds;
        while (!await condition())
        {
            Assert.True(Environment.TickCount64 < deadline, "the condition never came to hold");
            await Task.Delay(PauseMilliseconds);
        }
    }
}
