namespace GotEval.Cli.Commands;

/// <summary>The exit codes that users' scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int ThresholdCrossed = 3;
}
