package dev.pullwise.poll.store;

import dev.pullwise.files.WholeFile;
import dev.pullwise.sensing.device.Secret;
import dev.pullwise.sensing.device.http.OAuth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;

/** The rotated refresh tokens in a poller's folder, each in a file that only its owner can read. */
public record Tokens(Path folder) implements OAuth.Store {
  @Override
  public Optional<String> read(String grant) {
    try {
      return Optional.of(Files.readString(fileOf(grant)).strip());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new Secret.Unusable("the stored refresh token cannot be read: " + WholeFile.reason(e));
    }
  }

  /** The old token is in place until the new one is whole. */
  @Override
  public void write(String grant, String token) throws IOException {
    Path draft = folder.resolve("." + fileOf(grant).getFileName() + ".part");
    Files.deleteIfExists(draft);
    FileAttribute<?>[] ownerAlone =
        folder.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    Files.writeString(
        Files.createFile(draft, ownerAlone),
        token + "\n",
        StandardOpenOption.WRITE,
        StandardOpenOption.SYNC);
    Files.move(draft, fileOf(grant), StandardCopyOption.ATOMIC_MOVE);
    AppendFile.syncFolder(draft);
  }

  private Path fileOf(String grant) {
    return folder.resolve("refresh-token-" + grant);
  }
}
