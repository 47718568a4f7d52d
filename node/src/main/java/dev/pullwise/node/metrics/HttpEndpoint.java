package dev.pullwise.node.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.CannotListen;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Serves {@code /metrics} and any other read-only pages, on threads that never tick. */
public final class HttpEndpoint implements AutoCloseable {
  private record Page(String contentType, Supplier<String> body) {}

  private final Map<String, Page> pages = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newFixedThreadPool(4);
  private final HttpServer server;
  private final Address address;
  private final Scrapers scrapers = new Scrapers();

  static {
    // Without these a client that stalls would hold one of the threads for good.
    System.setProperty("sun.net.httpserver.maxReqTime", "5");
    System.setProperty("sun.net.httpserver.maxRspTime", "30");
  }

  /** Throws {@link CannotListen} if the address cannot be had. */
  public HttpEndpoint(Address wanted, Metrics metrics) {
    try {
      server = HttpServer.create(wanted.resolve(), 0);
    } catch (IOException e) {
      throw CannotListen.forMetrics(wanted, e);
    }
    address = wanted.withPort(server.getAddress().getPort());
    serve("/metrics", "text/plain; version=0.0.4", metrics::scrape);
    // A Prometheus that was set up for a run may go on asking whatever comes next on its port.
    serve("/targets", "application/json", () -> "[]");
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  public Address address() {
    return address;
  }

  /** Follows the visits of a Prometheus to {@code /metrics}. */
  public Scrapers scrapers() {
    return scrapers;
  }

  public void serve(String path, String contentType, Supplier<String> body) {
    pages.put(path, new Page(contentType, body));
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      Page page = pages.get(exchange.getRequestURI().getPath());
      if (page == null) {
        exchange.sendResponseHeaders(404, -1);
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET");
        exchange.sendResponseHeaders(405, -1);
      } else {
        long asked = System.nanoTime();
        byte[] body = page.body().get().getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", page.contentType() + "; charset=utf-8");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        exchange.getResponseBody().flush();
        if (exchange.getRequestHeaders().containsKey("X-Prometheus-Scrape-Timeout-Seconds")) {
          scrapers.scraped(asked);
        }
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
