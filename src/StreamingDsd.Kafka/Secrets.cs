using System.Text.RegularExpressions;

namespace StreamingDsd.Kafka;

/// <summary>Remembers the values of secret settings, to blank them wherever they turn up.</summary>
internal sealed partial class Secrets
{
    // Shorter pieces of a secret, such as "=" or "id", would blank half of every message.
    private const int ShortestPiece = 4;

    private readonly List<string> values = [];

    public void Note(string key, string value)
    {
        if (value.Length == 0 || !SecretName().IsMatch(key))
        {
            return;
        }

        // A parser's complaint may quote one word or line of a compound value.
        values.Add(value);
        values.AddRange(Separators().Split(value).Where(piece => piece.Length >= ShortestPiece));
        values.Sort((one, other) => other.Length - one.Length);
    }

    public string Redact(string text) => values.Aggregate(text, (rest, secret) => rest.Replace(secret, "[redacted]"));

    [GeneratedRegex(
        @"passw|passphrase|secret|credential|jaas|user\.info|[._]key(\.pem)?$|oauthbearer\.(config|extensions)",
        RegexOptions.IgnoreCase)]
    private static partial Regex SecretName();

    [GeneratedRegex("""[\s=,;"']+""")]
    private static partial Regex Separators();
}
