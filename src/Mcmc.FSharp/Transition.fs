namespace Mcmc.FSharp

open System
open Mcmc

/// The everyday kernels and the operators that compose them. Kernel has the others, and the options of these.
[<RequireQualifiedAccess>]
module Transition =
    /// The kernel that stays where it is.
    let identity<'State> : Transition<'State> = Kernel.Identity<'State>()

    /// Slice sampling of a number. Warm-up tunes its width.
    let slice: Transition<float> = Kernel.Slice()

    /// Random-walk Metropolis on a number. Warm-up tunes its scale.
    let randomWalk: Transition<float> = Kernel.RandomWalk()

    /// The no-U-turn sampler. The target must have a gradient.
    let nuts: Transition<Vec<float>> = Kernel.Nuts()

    /// Metropolis with a symmetric proposal.
    let metropolis (propose: 'State -> Rng -> 'State) : Transition<'State> = Kernel.Metropolis<'State> propose

    /// Metropolis-Hastings. logProposal x y is the log density of proposing y from x.
    let metropolisHastings
        (propose: 'State -> Rng -> 'State)
        (logProposal: 'State -> 'State -> float)
        : Transition<'State> =
        Kernel.MetropolisHastings<'State>(propose, logProposal)

    /// An exact draw among these values, in proportion to the target.
    let enumerate (values: 'State list) : Transition<'State> =
        Kernel.Enumerate<'State>(Array.ofList values)

    /// Replaces a part by an exact draw from its conditional.
    let gibbs (lens: Lens<'State, 'Part>) (draw: 'State -> Rng -> 'Part) : Transition<'State> =
        Kernel.Gibbs(lens, Func<'State, Rng, 'Part> draw)

    /// Replaces each element of a vector in turn by an exact draw from its conditional, given the state and the index.
    let gibbsEachSite (lens: Lens<'State, Vec<'Site>>) (draw: 'State -> int -> Rng -> 'Site) : Transition<'State> =
        Kernel.GibbsEachSite(lens, Func<'State, int, Rng, 'Site> draw)

    /// A kernel from one function, which gives the next state. It is not taken to be reversible.
    let create (name: string) (step: 'State -> Target<'State> -> Rng -> 'State) : Transition<'State> =
        Kernel.Of(name, Func<'State, Target<'State>, Rng, 'State> step)

    /// As create, for a kernel that claims detailed balance. The laws hold it to that, and it is its own reversal.
    let createReversible (name: string) (step: 'State -> Target<'State> -> Rng -> 'State) : Transition<'State> =
        Kernel.Of(name, Func<'State, Target<'State>, Rng, 'State> step, isReversible = true)

    /// Each kernel in turn.
    let cycle (parts: Transition<'State> list) : Transition<'State> =
        Kernel.Cycle<'State>(Array.ofList parts)

    /// One of the kernels, chosen in proportion to its weight.
    let mix (parts: (float * Transition<'State>) list) : Transition<'State> =
        Kernel.Mix<'State> [| for weight, kernel in parts -> struct (weight, kernel) |]

    /// One of the kernels, by weights that depend on the state, with the Metropolis correction that this needs.
    let mixByState (parts: (('State -> float) * Transition<'State>) list) : Transition<'State> =
        Kernel.MixByState<'State> [| for weight, kernel in parts -> struct (Func<'State, float> weight, kernel) |]

    /// The kernel on one part of the state, under that part's conditional.
    let within (lens: Lens<'State, 'Part>) (kernel: Transition<'Part>) : Transition<'State> = kernel.Within lens

    /// The kernel on one part, under a cheaper conditional: only the terms of the log density that hold the part.
    let withinGiven
        (lens: Lens<'State, 'Part>)
        (conditional: 'State -> 'Part -> float)
        (kernel: Transition<'Part>)
        : Transition<'State> =
        kernel.Within(lens, Func<'State, 'Part, float> conditional)

    /// The kernel on the states of one case. It leaves the others alone.
    let withinCase (case: Case<'State, 'Case>) (kernel: Transition<'Case>) : Transition<'State> = kernel.Within case

    /// The kernel in other coordinates, with the Jacobian added.
    let through (bijection: Bijection<'State, 'Coordinates>) (kernel: Transition<'Coordinates>) : Transition<'State> =
        kernel.Through bijection

    /// The kernel on each element of a vector in turn.
    let eachSite (kernel: Transition<'Site>) : Transition<Vec<'Site>> = kernel.EachSite()

    /// The kernel on each element of a vector in the state, under a conditional of the state, the index and the value.
    let eachSiteGiven
        (lens: Lens<'State, Vec<'Site>>)
        (conditional: 'State -> int -> 'Site -> float)
        (kernel: Transition<'Site>)
        : Transition<'State> =
        kernel.EachSite(lens, Func<'State, int, 'Site, float> conditional)

    /// The kernel on an estimated target. Each point that it tries gets a new estimate.
    let pseudoMarginal (kernel: Transition<'State>) : Transition<Seeded<'State>> = kernel.PseudoMarginal()

    /// The kernel on a cheap surrogate, with each of its moves then accepted or undone by the target.
    let delayedAcceptance (surrogate: Target<'State>) (kernel: Transition<'State>) : Transition<'State> =
        kernel.DelayedAcceptance surrogate

    /// A draw that leaves a part out, and then the exact redraw of that part, as one kernel.
    let collapsed
        (lens: Lens<'State, 'Part>)
        (redraw: 'State -> Rng -> 'Part)
        (kernel: Transition<'State>)
        : Transition<'State> =
        kernel.Collapsed(lens, Func<'State, Rng, 'Part> redraw)

    /// Moves each walker in turn. From the walker and the others, the function gives a proposal and its log Hastings ratio.
    let ensembleMove
        (name: string)
        (propose: 'State -> Vec<'State> -> Rng -> 'State * float)
        : Transition<Ensemble<'State>> =
        Kernel.EnsembleMove<'State>(
            name,
            Func<'State, Vec<'State>, Rng, struct ('State * float)>(fun walker others rng ->
                let proposal, logCorrection = propose walker others rng
                struct (proposal, logCorrection))
        )

    /// Metropolis that flips the state's direction when it rejects. The way back must be as likely as the way there.
    let skewMetropolis
        (propose: 'State -> Target<'State> -> Rng -> 'State)
        (flip: 'State -> 'State)
        : Transition<'State> =
        Kernel.SkewMetropolis<'State>(Func<'State, Target<'State>, Rng, 'State> propose, Func<'State, 'State> flip)

    /// A kernel on the state and a momentum, which is hidden and kept from step to step. The draw must come from its target.
    let lift
        (momentum: Target<'Momentum>)
        (draw: Rng -> 'Momentum)
        (kernel: Transition<'State * 'Momentum>)
        : Transition<'State> =
        let pair =
            Lens.create "pair" (fun (struct (x, p)) -> x, p) (fun _ (x, p) -> struct (x, p))

        Kernel.Lift(kernel.Within pair, momentum, Func<Rng, 'Momentum> draw)

    /// The kernel so many times in a row.
    let repeat (times: int) (kernel: Transition<'State>) : Transition<'State> = kernel.Repeat times

    /// The kernel and then its time reversal, which together are reversible.
    let palindrome (kernel: Transition<'State>) : Transition<'State> = kernel.Palindrome()

    /// The kernel under a name, by which reports and errors know it.
    let named (name: string) (kernel: Transition<'State>) : Transition<'State> = kernel.Named name

/// The operator that joins kernels.
[<AutoOpen>]
module Operators =
    /// The first kernel, then the second. It binds as tightly as a pipe does, so put a pipe on its right in brackets.
    let (>=>) (first: Transition<'State>) (second: Transition<'State>) : Transition<'State> = first.Then second
