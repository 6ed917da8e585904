// Writes the mechanical part of the F# face, from what is public in the C# libraries. The project runs it.
// Arguments: the file to write, a file that lists the references, and the libraries to cover.
#load "Overloads.fsx" "Constants.fsx" "Laws.fsx"

open System
open System.IO
open System.Runtime.Loader

let output, references, libraries =
    match List.ofArray fsi.CommandLineArgs with
    | _ :: output :: references :: libraries -> output, File.ReadAllLines references, libraries
    | _ -> failwith "Usage: Generate.fsx OUTPUT REFERENCES LIBRARY..."

let context = AssemblyLoadContext "libraries"

let load (name: string) =
    references
    |> Array.find (fun path -> Path.GetFileNameWithoutExtension path = name)
    |> context.LoadFromAssemblyPath

context.add_Resolving (fun _ name -> load name.Name)

let types =
    libraries
    |> Seq.collect (fun name -> (load name).GetExportedTypes())
    |> Seq.sortBy _.FullName
    |> List.ofSeq

let body =
    if libraries = [ "Mcmc.Testing" ] then
        Kinds.opens @ Laws.generate types @ Curried.options types
    else
        [
            yield! Kinds.declarations
            yield! Curried.conjugate types
            yield! Curried.options types
            yield! Overloads.generate types
            // Of two extensions that suit a call, F# takes the later.
            yield! Constants.generate types
            yield! Kinds.defaults
        ]

let lines =
    "// Written by Generator/Generate.fsx at each build."
    :: "namespace Mcmc.FSharp\n\nopen System.ComponentModel\nopen Mcmc\nopen Mcmc.FSharp.Conversions"
    :: body

File.WriteAllLines(output, lines)
