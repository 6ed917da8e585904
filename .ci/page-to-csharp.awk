# Joins the ```csharp blocks of a page into one method, with using directives and type declarations hoisted out of it.
/^```csharp/ { inside = 1; next }
/^```/ { inside = 0 }
!inside { next }
{ line = "#line " FNR " \"" FILENAME "\"\n" $0 "\n" }
/^using (static )?[A-Za-z0-9_.]+;/ { if (!seen[$0]++) usings = usings line; next }
/^((public|internal|sealed|abstract|readonly|static|partial) )*(record|class|struct|enum|interface) / { inType = 1 }
inType { types = types line; if ($0 ~ /^}/ || $0 ~ /^[^ ].*[;}] *(\/\/.*)?$/) inType = 0; next }
{ body = body line }
END {
    print usings "namespace " name ";"
    print "#pragma warning disable CS1998"
    print "static class Page { public static async Task Run(string[] args) {\n" body "} }\n" types
}
