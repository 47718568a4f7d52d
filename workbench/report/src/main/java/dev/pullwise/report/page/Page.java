package dev.pullwise.report.page;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.pullwise.files.Json;
import dev.pullwise.files.Resources;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.report.text.Listing;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** What a report says, before it is HTML. */
public record Page(String title, String lead, List<String> notes, List<Section> sections) {
  /**
   * A heading, a paragraph, text to copy, tables, charts and small print, of which any but the
   * first may be empty.
   */
  public record Section(
      String heading,
      String text,
      String code,
      List<Listing> listings,
      List<Chart> charts,
      String smallPrint) {
    public Section(String heading, String text, List<Listing> listings, List<Chart> charts) {
      this(heading, text, "", listings, charts, "");
    }
  }

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot";

  /** What a live page fetches: its own body, as of now. */
  private record Refresh(boolean ended, String body) {}

  /** Serves a page that keeps itself up to date until what it follows has ended. */
  public static void serve(HttpEndpoint endpoint, Supplier<Page> page, BooleanSupplier ended) {
    endpoint.serve("/", "text/html", () -> page.get().html(true));
    endpoint.serve(
        "/live.json",
        "application/json",
        () -> Json.compact(new Refresh(ended.getAsBoolean(), page.get().body())));
  }

  /** One file that needs no other. A live page fetches itself again and again. */
  public String html(boolean live) {
    return template("page")
        .execute(
            Map.of(
                "title",
                title,
                "body",
                body(),
                "live",
                live,
                "version",
                Protocol.release(),
                "style",
                resource(UPLOT + ".min.css") + resource("page.css"),
                "script",
                resource(UPLOT + ".iife.min.js")
                    + resource("charts.js")
                    + resource("page.js")
                    + (live ? resource("live.js") : "")));
  }

  String body() {
    return template("body").execute(this);
  }

  private static Template template(String name) {
    return Mustache.compiler().emptyStringIsFalse(true).compile(resource(name + ".mustache"));
  }

  private static String resource(String name) {
    return Resources.text(Page.class, name);
  }
}
