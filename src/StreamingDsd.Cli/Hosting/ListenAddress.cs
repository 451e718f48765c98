using System.Net;
using System.Net.Sockets;

namespace StreamingDsd.Cli.Hosting;

/// <summary>Where the server listens.</summary>
/// <param name="Host">The name or number that the user gave, as it stands in a URL.</param>
/// <param name="Address">What the host resolves to.</param>
/// <param name="Port">0 for any free one.</param>
internal sealed record ListenAddress(string Host, IPAddress Address, int Port)
{
    public bool IsLoopback => IPAddress.IsLoopback(Address);

    /// <summary>Reads <c>port</c>, <c>host:port</c> or <c>http://host:port</c>. Null if it is none of them.</summary>
    public static ListenAddress? Parse(string text)
    {
        string url =
            text.Contains("://", StringComparison.Ordinal) ? text
            : text.All(char.IsAsciiDigit) ? $"http://127.0.0.1:{text}"
            : $"http://{text}";

        // ASP.NET Core's spellings of "every interface".
        url = url.Replace("//*:", "//0.0.0.0:", StringComparison.Ordinal)
            .Replace("//+:", "//0.0.0.0:", StringComparison.Ordinal);
        bool hasPort = ushort.TryParse(url.AsSpan(url.LastIndexOf(':') + 1).TrimEnd('/'), out ushort port);
        return hasPort
            && Uri.TryCreate(url, UriKind.Absolute, out var uri)
            && uri is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
            && Resolve(uri.IdnHost) is IPAddress address
                ? new ListenAddress(uri.Host, address, port)
                : null;
    }

    /// <summary>Whether a request's Host header names this machine's loopback interface.</summary>
    public bool IsLocalName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.Equals(Host, StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>A URL that a browser on this machine can open.</summary>
    public string UrlAt(int port) => $"http://{(Host is "0.0.0.0" or "[::]" ? "localhost" : Host)}:{port}/";

    private static IPAddress? Resolve(string host)
    {
        try
        {
            return host == "localhost" ? IPAddress.Loopback
                : IPAddress.TryParse(host, out var address) ? address
                : Dns.GetHostAddresses(host).MinBy(found => found.AddressFamily);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return null;
        }
    }
}
