package dev.pullwise.launcher.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pullwise.files.InputException;
import dev.pullwise.files.TextFile;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The certificate and key with which an agent proves itself. */
public final class ServerTls {
  private static final Pattern KEY =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]*)-----END PRIVATE KEY-----");
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "This agent's certificate, in PEM.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its private key, in PEM (PKCS #8), without a password.")
  private @Nullable Path key;

  /** Null if neither is given. */
  public @Nullable SslContext context() {
    if (certificate == null && key == null) {
      return null;
    }
    if (certificate == null || key == null) {
      throw new InputException("--tls-cert and --tls-key go together. Give both.");
    }
    X509Certificate[] chain = chain(certificate);
    Matcher pem = KEY.matcher(TextFile.readAll(key, 1 << 20));
    if (!pem.find()) {
      throw new InputException(
          key.toString(),
          "holds no key that starts with BEGIN PRIVATE KEY. openssl pkcs8 -topk8 -nocrypt converts"
              + " others.");
    }
    PublicKey proved = chain[0].getPublicKey();
    if (!SIGNATURES.containsKey(proved.getAlgorithm())) {
      throw new InputException(
          certificate.toString(),
          "is for a key of the kind " + proved.getAlgorithm() + ". Use an RSA, EC or Ed25519 key.");
    }
    try {
      PrivateKey secret =
          KeyFactory.getInstance(proved.getAlgorithm())
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      if (belongTogether(secret, proved)) {
        return SslContextBuilder.forServer(secret, chain).build();
      }
    } catch (GeneralSecurityException | IllegalArgumentException otherKindOfKey) {
      // The same cure applies.
    } catch (SSLException e) {
      throw new InputException(
          "TLS cannot be set up: " + e.getMessage() + ". Check --tls-cert and --tls-key.");
    }
    throw new InputException(
        key.toString(),
        "is not the key of the certificate in "
            + certificate
            + ". Give the two files that were made together.");
  }

  private static X509Certificate[] chain(Path file) {
    try {
      X509Certificate[] chain =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(certificatesIn(file).getBytes(UTF_8)))
              .toArray(X509Certificate[]::new);
      if (chain.length > 0) {
        return chain;
      }
    } catch (CertificateException damaged) {
      // The same cure applies.
    }
    throw new InputException(
        file.toString(),
        "holds no certificate in PEM. Give --tls-cert a file with BEGIN CERTIFICATE in it.");
  }

  /** The certificates alone, since a file may hold a key too. */
  static String certificatesIn(Path file) {
    return Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----")
        .matcher(TextFile.readAll(file, 1 << 20))
        .results()
        .map(MatchResult::group)
        .collect(joining("\n"));
  }

  private static boolean belongTogether(PrivateKey secret, PublicKey proved)
      throws GeneralSecurityException {
    Signature signature = Signature.getInstance(SIGNATURES.get(proved.getAlgorithm()));
    signature.initSign(secret);
    signature.update((byte) 1);
    byte[] signed = signature.sign();
    signature.initVerify(proved);
    signature.update((byte) 1);
    return signature.verify(signed);
  }
}
