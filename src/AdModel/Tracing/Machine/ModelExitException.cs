namespace AdModel.Tracing;

/// <summary>The model called <c>exit</c>.</summary>
internal sealed class ModelExitException(int status) : Exception
{
    public int Status { get; } = status;
}
