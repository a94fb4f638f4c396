using System.Text;

namespace Capflow.Generator.Output;

/// <summary>A small file that a user names.</summary>
internal static class InputFile
{
    /// <summary>A pipe or a device has no length to ask for, so the limit is held while reading.</summary>
    /// <exception cref="IOException">The file cannot be read, or is too long.</exception>
    public static string ReadText(string path, int mostCharacters)
    {
        using var reader = File.OpenText(path);
        var (text, block) = (new StringBuilder(), new char[4096]);
        while (text.Length <= mostCharacters && reader.Read(block) is > 0 and var count)
            text.Append(block, 0, count);
        return text.Length <= mostCharacters
            ? text.ToString()
            : throw new IOException($"it is longer than the limit of {mostCharacters:N0} characters");
    }

    /// <summary>The cause, as a clause.</summary>
    public static string WhyUnreadable(string path, Exception exception) => exception switch
    {
        _ when Directory.Exists(path) => "it is a folder",
        FileNotFoundException or DirectoryNotFoundException => "there is no such file",
        UnauthorizedAccessException => "permission is denied",
        _ => exception.Message.TrimEnd('.'),
    };
}
