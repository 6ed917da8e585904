namespace Mcmc.FSharp

open Mcmc

/// Makes cases, which pick out the states of one model.
[<RequireQualifiedAccess>]
module Case =
    /// <summary>
    /// A case of a union, from its constructor and its pattern:
    /// <c>Case.create "one" One (function One rate -> Some rate | _ -> None)</c>.
    /// </summary>
    let create (name: string) (make: 'Case -> 'State) (tryGet: 'State -> 'Case option) : Case<'State, 'Case> =
        Case.Of<'State, 'Case>(name, (fun state -> (tryGet state).IsSome), (fun state -> (tryGet state).Value), make)

    /// The states that pass a test, such as a case with no fields.
    let where (name: string) (contains: 'State -> bool) : Case<'State, 'State> = Case.Where<'State>(name, contains)
