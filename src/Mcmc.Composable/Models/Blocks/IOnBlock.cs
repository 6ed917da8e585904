namespace Mcmc;

/// <summary>A conditional that knows which parameters its kernel is given.</summary>
internal interface IOnBlock
{
    Block Block { get; }
}
