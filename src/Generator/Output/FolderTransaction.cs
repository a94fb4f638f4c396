namespace Capflow.Generator.Output;

/// <summary>
/// Changes several files of a folder together. New text is written aside first and swapped in by renames, each of
/// which is undone if a later one fails.
/// </summary>
internal sealed class FolderTransaction
{
    private readonly Stack<Action> _undo = new();
    private readonly string _folder;
    private readonly string _staging;

    private FolderTransaction(string folder)
    {
        _folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

        // Inside the folder, because a rename is atomic only within one file system.
        _staging = Path.Combine(_folder, $".capflow-{Path.GetRandomFileName()}");
    }

    public static void Apply(string folder, IReadOnlyList<GeneratedFile> files, IReadOnlyList<string> deletions)
    {
        var transaction = new FolderTransaction(folder);
        try
        {
            transaction.Stage(files);
            transaction.SetAside(deletions.Concat(files.Select(file => file.Name)));
            transaction.Install(files);
        }
        catch
        {
            transaction.RollBack();
            throw;
        }

        transaction.DeleteStaging();
    }

    private void Stage(IReadOnlyList<GeneratedFile> files)
    {
        CreateFolder(_folder);
        Directory.CreateDirectory(_staging);
        _undo.Push(DeleteStaging);
        foreach (var (index, file) in files.Index())
            File.WriteAllText(Staged("new", index), file.Text, file.Encoding);
    }

    private void SetAside(IEnumerable<string> names)
    {
        foreach (var (index, path) in names.Select(name => Path.Combine(_folder, name)).Where(File.Exists).Index())
            Move(path, Staged("old", index));
    }

    private void Install(IReadOnlyList<GeneratedFile> files)
    {
        foreach (var (index, file) in files.Index())
        {
            var path = Path.Combine(_folder, file.Name);
            CreateFolder(Path.GetDirectoryName(path)!);
            Move(Staged("new", index), path);
        }
    }

    // If an undo fails, the rest are skipped, so the staging folder survives with the old files in it.
    private void RollBack()
    {
        while (_undo.TryPop(out var undo))
            undo();
    }

    private void CreateFolder(string path)
    {
        if (Directory.Exists(path))
            return;

        if (Path.GetDirectoryName(path) is { } parent)
            CreateFolder(parent);
        Directory.CreateDirectory(path);
        _undo.Push(() => Directory.Delete(path));
    }

    private void Move(string from, string to)
    {
        File.Move(from, to);
        _undo.Push(() => File.Move(to, from));
    }

    private void DeleteStaging() => Directory.Delete(_staging, recursive: true);

    private string Staged(string age, int index) => Path.Combine(_staging, $"{age}-{index}");
}
