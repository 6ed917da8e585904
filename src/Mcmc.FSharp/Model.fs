namespace Mcmc.FSharp

open Mcmc

/// Defines and samples models.
[<RequireQualifiedAccess>]
module Model =
    /// The model that the function records. The function runs once.
    let define (record: ModelBuilder -> unit) : Model = Model.Define record

    /// Samples the posterior with the model's own choice of kernel: NUTS for continuous parameters.
    let sample (options: RunOptions) (model: Model) : Trace<ModelPoint> = model.Sample options

    /// Samples the posterior with this kernel.
    let sampleWith (kernel: Transition<ModelPoint>) (options: RunOptions) (model: Model) : Trace<ModelPoint> =
        model.Sample(kernel, options)

    /// The lens on these parameters as one vector, in unconstrained coordinates and with a gradient.
    let block (names: string list) (model: Model) : Lens<ModelPoint, Vec<float>> = model.Block(Array.ofList names)
