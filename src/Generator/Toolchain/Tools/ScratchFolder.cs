namespace Capflow.Generator.Tools;

/// <summary>A new temporary folder, deleted with its contents on disposal.</summary>
internal sealed class ScratchFolder : IDisposable
{
    /// <exception cref="GeneratorException">The system's temporary folder is unusable.</exception>
    public ScratchFolder()
    {
        try
        {
            Path = Directory.CreateTempSubdirectory("capflow-").FullName;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new GeneratorException(
                $"Cannot work in '{System.IO.Path.GetTempPath()}'; set TMPDIR to a writable folder.", exception);
        }
    }

    public string Path { get; }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Writes a file into the folder and returns its full path.</summary>
    public string Write(string name, string text)
    {
        var file = new FileInfo(PathOf(name));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
        return file.FullName;
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A leftover temporary folder is not worth hiding the result, or the exception, that is on its way out.
        }
    }
}
