namespace Mcmc;

/// <summary>The lanes that a loop runs on. Tests name a width; one that the processor lacks is emulated.</summary>
internal enum LaneWidth
{
    Widest = 0,
    Scalar = 1,
    Bits128 = 2,
    Bits256 = 4,
    Bits512 = 8,
}
