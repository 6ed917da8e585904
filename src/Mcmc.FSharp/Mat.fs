namespace Mcmc.FSharp

open Mcmc
open Mcmc.FSharp.Conversions

/// Makes immutable matrices.
[<RequireQualifiedAccess>]
module Mat =
    /// The matrix with these rows of numbers, which must be of one length.
    let ofRows<'Row, 'T when 'Row :> seq<'T> and Number<'T>> (rows: seq<'Row>) : Mat = Floats.ofRows rows
