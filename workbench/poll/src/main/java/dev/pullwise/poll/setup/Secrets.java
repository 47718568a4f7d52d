package dev.pullwise.poll.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.sensing.device.Secret;
import dev.pullwise.sensing.device.http.OwnCertificates;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;

/** Reads text that may be a secret. No message of its own quotes one. */
final class Secrets {
  private static final int MOST_BYTES = 1 << 16;

  /** Every secret that has been read. */
  final List<Secret> all = new CopyOnWriteArrayList<>();

  final Path folder;
  private final Map<String, String> environment;

  /** Files are found from this folder. */
  Secrets(Path folder, Map<String, String> environment) {
    this.folder = folder;
    this.environment = environment;
  }

  static boolean isOne(Setting setting) {
    return setting.entries().size() == 1
        && (setting.child("env").isPresent() || setting.child("file").isPresent());
  }

  /** Text as it stands, {@code {env: NAME}} or {@code {file: PATH}}. */
  Secret read(Setting setting) {
    if (setting.value() instanceof Value.Scalar) {
      return setting::exactText;
    }
    if (!isOne(setting)) {
      throw setting.error(
          "it needs text, or for a secret {env: NAME} or {file: PATH}. Write one of those.");
    }
    Secret secret =
        setting.child("env").map(this::variable).orElseGet(() -> file(setting.child("file", "")));
    all.add(secret);
    return secret;
  }

  /**
   * Refuses a mapping that lacks one of the needed keys, or has another than those and the optional
   * ones.
   */
  static void checkKeys(Setting mapping, List<String> needed, List<String> optional) {
    Set<String> given = mapping.entries().keySet();
    if (!given.containsAll(needed)
        || !given.stream().allMatch(key -> needed.contains(key) || optional.contains(key))) {
      throw new InputException(
          mapping.value().place(),
          mapping.key()
              + " takes "
              + String.join(", ", needed)
              + (optional.isEmpty() ? "" : ", and may take " + String.join(", ", optional))
              + ". Give it just those.");
    }
  }

  /** The certificates to trust. */
  SSLContext certificates(Setting file) {
    try {
      return OwnCertificates.in(folder.resolve(file.name()));
    } catch (IOException e) {
      throw file.error(
          "it cannot be read: "
              + WholeFile.reason(e)
              + ". Check the path, which starts at the scenario's folder.");
    } catch (GeneralSecurityException e) {
      throw file.error(
          "that file holds no certificate. Name one in PEM form, which starts with -----BEGIN"
              + " CERTIFICATE-----.");
    }
  }

  private Secret variable(Setting name) {
    String secret = environment.getOrDefault(name.text(), "");
    if (secret.isBlank()) {
      throw name.error(
          "no such variable is set. Set it in the environment that Pullwise starts in.");
    }
    return () -> secret;
  }

  private Secret file(Setting name) {
    Path path = folder.resolve(name.name());
    Secret secret =
        () -> {
          try (InputStream in = Files.newInputStream(path)) {
            String text =
                new String(in.readNBytes(MOST_BYTES), UTF_8).replaceFirst("^\\uFEFF", "").strip();
            if (text.isEmpty()) {
              throw new Secret.Unusable("the file " + Text.quote(name.text()) + " is empty");
            }
            return text;
          } catch (IOException e) {
            throw new Secret.Unusable(
                "the file " + Text.quote(name.text()) + " cannot be read: " + WholeFile.reason(e));
          }
        };
    try {
      var unused = secret.get();
    } catch (Secret.Unusable e) {
      throw name.error(
          e.getMessage() + ". Put the secret there. The path starts at the scenario's folder.");
    }
    return secret;
  }
}
