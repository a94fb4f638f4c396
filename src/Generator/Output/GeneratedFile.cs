using System.Text;

namespace Capflow.Generator.Output;

/// <summary>One file of Capflow's output.</summary>
/// <param name="Name">The path relative to the output folder, with forward slashes.</param>
/// <param name="Text">The contents.</param>
internal sealed record GeneratedFile(string Name, string Text)
{
    /// <summary>How the text becomes the file's bytes.</summary>
    public Encoding Encoding { get; private init; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>A file that is not text: each byte is held as the character of that number.</summary>
    public static GeneratedFile Binary(string name, byte[] bytes) =>
        new(name, Encoding.Latin1.GetString(bytes)) { Encoding = Encoding.Latin1 };

    /// <summary>Ends every line with a newline and no spaces: Scriban indents nested blank lines too.</summary>
    public static GeneratedFile Tidy(string name, string text)
    {
        var tidy = new StringBuilder(text.Length + 1);
        foreach (var line in text.AsSpan().Split('\n'))
            tidy.Append(text.AsSpan(line).TrimEnd(' ')).Append('\n');
        return new GeneratedFile(name, tidy.ToString());
    }
}
