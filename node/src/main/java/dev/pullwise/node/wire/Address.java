package dev.pullwise.node.wire;

import static java.util.Objects.requireNonNullElse;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and port, as typed on a command line. */
public record Address(String host, int port) {
  private static final Pattern FORM = Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]*)):(\\d{1,5})");
  private static final String LOOPBACK = "127.0.0.1";

  public static Address loopback(int port) {
    return new Address(LOOPBACK, port);
  }

  /** Reads {@code HOST:PORT}, {@code [IPV6]:PORT}, or {@code :PORT} for loopback. */
  public static Address parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65535) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is no address. Write HOST:PORT, as in 127.0.0.1:7001.");
    }
    String host = requireNonNullElse(parts.group(1), parts.group(2));
    return new Address(host.isEmpty() ? LOOPBACK : host, Integer.parseInt(parts.group(3)));
  }

  public Address withPort(int otherPort) {
    return new Address(host, otherPort);
  }

  public InetSocketAddress resolve() {
    return new InetSocketAddress(host, port);
  }

  /** False for a name that doesn't resolve. */
  public boolean isLoopback() {
    InetAddress address = resolve().getAddress();
    return address != null && address.isLoopbackAddress();
  }

  @Override
  public String toString() {
    return NetUtil.toSocketAddressString(host, port);
  }
}
