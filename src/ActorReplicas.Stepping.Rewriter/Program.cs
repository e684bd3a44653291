using ActorReplicas.Stepping.Rewriter;

if (args is not [var hooks, var list])
{
    Console.Error.WriteLine("Give the paths of ActorReplicas.Stepping.dll and of a file of \"assembly|folder\" lines.");
    return 2;
}

try
{
    using var rewriter = new AssemblyRewriter(hooks);
    foreach (var line in File.ReadLines(list))
    {
        if (line.Split('|') is not [var source, var folder])
            throw new RewriteException($"{list} has the line \"{line}\", which is not \"assembly|folder\".");
        Console.WriteLine($"{Path.GetFileName(source)}: {rewriter.Rewrite(source, folder)} places rewritten for stepping.");
    }

    return 0;
}
catch (Exception failure) when (failure is RewriteException or IOException)
{
    // In the form that MSBuild shows as an error.
    Console.Error.WriteLine($"ActorReplicas.Stepping.Rewriter : error : {failure.Message}");
    return 1;
}
