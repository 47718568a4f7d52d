package dev.pullwise.poll.setup;

import com.fasterxml.jackson.databind.util.RawValue;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.sensing.device.Pointers;
import dev.pullwise.sensing.device.Probe;
import dev.pullwise.sensing.device.Secret;
import dev.pullwise.sensing.device.http.ClientAuth;
import dev.pullwise.sensing.device.http.Digest;
import dev.pullwise.sensing.device.http.HttpProbe;
import dev.pullwise.sensing.device.http.Login;
import dev.pullwise.sensing.device.http.OAuth;
import dev.pullwise.sensing.device.http.Proxies;
import dev.pullwise.sensing.device.http.Web;
import java.net.URI;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the keys of an HTTP device. */
final class HttpKeys {
  /** Those that make up the request. */
  static final List<String> REQUEST = List.of("http", "method", "body", "headers", "auth", "ca");

  private final Secrets secrets;
  private final Proxies proxies;
  private final OAuth.@Nullable Store tokens;
  private final Map<String, Web> webs = new HashMap<>();
  private final Map<List<Object>, OAuth> grants = new HashMap<>();

  /** Without a store, OAuth is refused. */
  HttpKeys(Secrets secrets, Proxies proxies, OAuth.@Nullable Store tokens) {
    this.secrets = secrets;
    this.proxies = proxies;
    this.tokens = tokens;
  }

  Probe probe(Setting device, Pointers pointers) {
    Setting method = device.child("method", device.child("body").isPresent() ? "POST" : "GET");
    if (!method.is("POST") && (!method.is("GET") || device.child("body").isPresent())) {
      throw method.error("it must be GET, or POST, which alone takes a body. Write one of those.");
    }
    Setting given = device.child("headers", "");
    if (given.value() instanceof Value.Sequence || !given.text().isEmpty()) {
      throw new InputException(
          given.value().place(),
          given.key() + " needs names and values, as in {Authorization: {env: TANK_TOKEN}}.");
    }
    Map<String, Secret> headers = new LinkedHashMap<>();
    given
        .entries()
        .keySet()
        .forEach(name -> headers.put(name, secrets.read(given.child(name, ""))));
    Setting body = device.child("body", "");
    Supplier<Object> tree = tree(body);
    Web web = web(device.child("ca"));
    try {
      return new HttpProbe(
          new HttpProbe.Request(
              secrets.read(device.child("http", "")),
              method.text().toUpperCase(Locale.ROOT),
              headers,
              body.value() instanceof Value.Scalar || Secrets.isOne(body)
                  ? secrets.read(body)
                  : () -> Json.compact(tree.get()),
              device.child("auth").map(auth -> login(auth, device, web)).orElse(Login.NONE),
              secrets.all),
          web,
          pointers);
    } catch (Secret.Unusable e) {
      throw new InputException(
          device.child("http", "").value().place(),
          "device.http cannot be asked: " + e.getMessage() + ".");
    }
  }

  private Web web(Optional<Setting> ca) {
    return webs.computeIfAbsent(
        ca.map(Setting::name).orElse(""),
        name -> new Web(proxies, ca.map(secrets::certificates).orElse(null)));
  }

  /** A body in YAML as JSON would have it, with its secrets read anew each time. */
  private Supplier<Object> tree(Setting setting) {
    if (Secrets.isOne(setting)) {
      return secrets.read(setting)::get;
    }
    if (setting.value() instanceof Value.Scalar scalar) {
      boolean literal =
          scalar.quoted() == null
              && setting.text().matches("|true|false|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");
      return () ->
          literal
              ? new RawValue(setting.text().isEmpty() ? "null" : setting.text())
              : setting.exactText();
    }
    if (setting.value() instanceof Value.Sequence list) {
      List<Supplier<Object>> items =
          list.items().stream().map(item -> tree(new Setting(setting.key(), item))).toList();
      return () -> items.stream().map(Supplier::get).toList();
    }
    Map<String, Supplier<Object>> entries = new LinkedHashMap<>();
    setting.entries().keySet().forEach(key -> entries.put(key, tree(setting.child(key, ""))));
    return () -> {
      Map<String, Object> filled = new LinkedHashMap<>();
      entries.forEach((key, value) -> filled.put(key, value.get()));
      return filled;
    };
  }

  private Login login(Setting auth, Setting device, Web web) {
    String kind = auth.entries().size() == 1 ? auth.entries().keySet().iterator().next() : "";
    Setting keys = auth.child(kind, "");
    Function<String, Secret> part = key -> secrets.read(keys.child(key, ""));
    return switch (kind) {
      case "basic", "digest" -> {
        Secrets.checkKeys(keys, List.of("user", "password"), List.of());
        yield kind.equals("basic")
            ? Login.basic(part.apply("user"), part.apply("password"))
            : new Digest(part.apply("user"), part.apply("password"));
      }
      case "bearer" -> Login.bearer(secrets.read(keys));
      case "oauth" -> oauth(keys, part, device, web);
      default ->
          throw new InputException(
              auth.value().place(),
              auth.key()
                  + " needs just one of basic, digest, bearer and oauth, as in {bearer: {env:"
                  + " TOKEN}}.");
    };
  }

  private Login oauth(Setting keys, Function<String, Secret> part, Setting device, Web web) {
    Secrets.checkKeys(
        keys,
        List.of("token_url", "client_id", "refresh_token"),
        List.of("client_secret", "scope", "client_auth"));
    OAuth.Store store = tokens;
    if (store == null) {
      throw keys.error(
          "only pullwise poll has a folder to keep its tokens in. Use that, or bearer.");
    }
    URI url =
        Web.address(part.apply("token_url").get())
            .orElseThrow(
                () ->
                    new InputException(
                        keys.value().place(),
                        keys.key()
                            + ".token_url needs an address such as https://login.example/token."));
    // The device's own certificate says nothing of another host.
    boolean sameHost =
        Web.address(secrets.read(device.child("http", "")).get())
            .filter(own -> own.getHost().equalsIgnoreCase(url.getHost()))
            .isPresent();
    var grant =
        new OAuth.Grant(
            url,
            part.apply("client_id"),
            part.apply("client_secret"),
            part.apply("refresh_token"),
            keys.child("scope", "").text(),
            keys.child("client_auth")
                .map(way -> List.of(way.choice(List.of(ClientAuth.BASIC, ClientAuth.BODY))))
                .orElse(
                    part.apply("client_secret").get().isEmpty()
                        ? List.of(ClientAuth.BODY)
                        : List.of(ClientAuth.values())));
    return grants.computeIfAbsent(
        List.of(grant.clientId().get(), grant.refreshToken().get()),
        same -> new OAuth(grant, sameHost ? web : web(Optional.empty()), store));
  }
}
