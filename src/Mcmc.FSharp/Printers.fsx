// Makes fsi show the library's values by their own text. Left alone, it lists their properties, and shows a summary
// as the start of a sequence, without its warnings.
module internal McmcPrinters

open System

// One block, so that fsi has no definitions to echo.
do
    let shorten (text: string) =
        let head, tail = 40, 15
        let lines = text.ReplaceLineEndings("\n").Split '\n'
        let hidden = lines.Length - head - tail

        if lines.Length = 1 then
            text
        elif hidden <= 1 then
            "\n" + text
        else
            // The end is kept because the warnings are there.
            let gap = "... " + string hidden + " more lines, which printfn \"%O\" shows"

            "\n"
            + String.Join("\n", Array.concat [ lines[.. head - 1]; [| gap |]; lines[head + hidden ..] ])

    // Null leaves the value to fsi.
    let show (value: obj) : string =
        let author = value.GetType().GetMethod("ToString", Type.EmptyTypes).DeclaringType

        match author.Namespace with
        | "Mcmc"
        | "Mcmc.Testing" -> shorten (value.ToString())
        | _ -> null

    // The session is found by name, since notebooks load this script too and have no 'fsi'.
    match Type.GetType "FSharp.Compiler.Interactive.Settings, FSharp.Compiler.Interactive.Settings" with
    | null -> ()
    | settings ->
        let session = settings.GetProperty("fsi").GetValue null
        let add = session.GetType().GetMethod("AddPrinter").MakeGenericMethod typeof<obj>
        add.Invoke(session, [| box show |]) |> ignore
