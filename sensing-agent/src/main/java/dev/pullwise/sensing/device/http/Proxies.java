package dev.pullwise.sensing.device.http;

import dev.pullwise.sensing.device.Secret;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The proxies that {@code http_proxy}, {@code https_proxy}, {@code all_proxy} and {@code no_proxy}
 * name, in either case. This machine is always reached directly.
 */
public final class Proxies extends ProxySelector {
  private final Map<String, String> environment;

  public Proxies(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Throws {@link Secret.Unusable} for a variable that names no HTTP proxy. */
  public Optional<URI> of(URI target) {
    String host = target.getHost().toLowerCase(Locale.ROOT);
    boolean direct =
        host.matches("localhost|127(\\.\\d+){3}|\\[::1]")
            || Stream.of(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
                .map(entry -> entry.replaceFirst("^\\*?\\.", ""))
                .anyMatch(
                    entry ->
                        entry.equals("*")
                            || (!entry.isEmpty()
                                && (("." + host).endsWith("." + entry)
                                    || ("." + host + ":" + Web.portOf(target))
                                        .endsWith("." + entry))));
    return Stream.of(target.getScheme().toLowerCase(Locale.ROOT) + "_proxy", "all_proxy")
        .filter(name -> !direct && !variable(name).isEmpty())
        .findFirst()
        .map(this::address);
  }

  /** The header for a proxy whose address holds a user and a password. */
  Optional<String> authorization(URI target) {
    return of(target).map(URI::getUserInfo).map(Login::basicHeader);
  }

  @Override
  public List<Proxy> select(URI target) {
    return List.of(
        of(target)
            .map(
                proxy ->
                    new Proxy(
                        Proxy.Type.HTTP,
                        InetSocketAddress.createUnresolved(proxy.getHost(), Web.portOf(proxy))))
            .orElse(Proxy.NO_PROXY));
  }

  @Override
  public void connectFailed(URI target, SocketAddress proxy, IOException failure) {
    // The request reports its own failure.
  }

  private URI address(String name) {
    try {
      var address =
          new URI(variable(name).contains("://") ? variable(name) : "http://" + variable(name));
      if (address.getHost() != null && "http".equalsIgnoreCase(address.getScheme())) {
        return address;
      }
    } catch (URISyntaxException e) {
      // Its message would quote the password.
    }
    throw new Secret.Unusable(
        "the variable "
            + name
            + " names no HTTP proxy; write one such as http://proxy.example:3128, or list the host"
            + " in no_proxy");
  }

  private String variable(String name) {
    return environment
        .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
        .strip();
  }
}
