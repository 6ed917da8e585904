// The overloads on plain floats that version 0.1.0 has. Compiled programs call them, and they make F# infer float for
// the mean in Dist.Normal(mean, 1.0). The list is closed: a later distribution needs only what Overloads.fsx gives it.
module Constants

open System

let private elementwise =
    "Normal LogNormal StudentT Cauchy Laplace Logistic Uniform Exponential Gamma InverseGamma Beta Weibull "
    + "Bernoulli BernoulliLogit Binomial BinomialLogit Poisson PoissonLog NegativeBinomial"

let private others =
    "HalfNormal HalfCauchy HalfStudentT Categorical CategoricalLog Dirichlet MultivariateNormal Wishart InverseWishart"

let private parameterType (method: string) (parameter: string) =
    match method, parameter with
    | ("Categorical" | "CategoricalLog" | "Dirichlet"), _
    | "MultivariateNormal", "mean" -> "float[]"
    | "MultivariateNormal", _
    | ("Wishart" | "InverseWishart"), "scale" -> "float[,]"
    | _ -> "float"

let private overloads (owner: Type) (names: string) (conversion: string) (summary: string) =
    [
        $"    type {owner.FullName} with"

        for name in names.Split ' ' do
            let shortest =
                owner.GetMethods()
                |> Seq.filter (fun each -> each.Name = name)
                |> Seq.minBy _.GetParameters().Length

            let parameters = shortest.GetParameters() |> Seq.map _.Name

            let list (show: string -> string) =
                parameters |> Seq.map show |> String.concat ", "

            let declared = list (fun each -> $"{each}: {parameterType name each}")
            let passed = list (fun each -> $"{conversion} {each}")
            $"        /// {summary}"
            $"        static member {name}({declared}) : {shortest.ReturnType} = {owner.FullName}.{name}({passed})"
    ]

let generate (types: Type list) : string list =
    let named name =
        types |> List.find (fun t -> t.Name = name)

    [
        "\n/// Lets distributions and observations take constants.\n[<AutoOpen>]\nmodule DistOverloads ="
        yield!
            overloads
                (named "Dist")
                $"{elementwise} {others}"
                "Expr.op_Implicit"
                "The distribution with constant parameters."
        "    type ModelBuilder with"

        for element in [ "float"; "int"; "bool" ] do
            "        /// Adds the likelihood of data from a list or any other sequence. True is 1, and false 0."
            $"        member builder.Observe(distribution: Dist, data: seq<{element}>) : unit ="
            "            builder.Observe(distribution, toExpr data, null)"

        "\n/// Lets log densities take plain numbers.\n[<AutoOpen>]\nmodule DensityOverloads ="
        yield! overloads (named "LogDensities") elementwise "Operand" "The log density of one number."
    ]
