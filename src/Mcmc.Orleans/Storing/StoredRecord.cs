namespace Mcmc.Orleans;

/// <summary>Providers that store JSON write the names of this type and its properties, so those are part of the format.</summary>
[GenerateSerializer, Alias("Mcmc.Orleans.StoredRecord")]
internal sealed class StoredRecord
{
    [Id(0)]
    public byte[] Bytes { get; set; } = [];

    [Id(1)]
    public string Previous { get; set; } = "";
}
