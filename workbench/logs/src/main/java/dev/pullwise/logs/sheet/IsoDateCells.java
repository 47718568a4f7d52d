package dev.pullwise.logs.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * Opens a workbook whose dates may be cells of the type {@code d}, which hold ISO 8601 text. The
 * workbook library knows no such type, so it is given a copy in which they are plain text.
 */
final class IsoDateCells {
  private static final Pattern DATE_TYPE = Pattern.compile("(<(?:\\w+:)?c [^>]*?\\bt=)[\"']d[\"']");

  /** A sheet with such dates has one within so many bytes of its start. */
  private static final int SEARCHED_BYTES = 1 << 20;

  private IsoDateCells() {}

  static ReadableWorkbook open(Path path, ReadingOptions options) throws IOException {
    try (var zip = new ZipFile(path.toFile())) {
      if (!hasAny(zip)) {
        return new ReadableWorkbook(path.toFile(), options);
      }
      File copy = Files.createTempFile("pullwise", ".xlsx").toFile();
      copy.deleteOnExit();
      try (var out = new ZipOutputStream(new BufferedOutputStream(new FileOutputStream(copy)))) {
        for (ZipEntry entry :
            zip.stream().filter(each -> each.getName().matches("(?i).*\\.(xml|rels)")).toList()) {
          out.putNextEntry(new ZipEntry(entry.getName()));
          try (var tags =
              new Scanner(zip.getInputStream(entry), ISO_8859_1)
                  .useDelimiter("(?=<(\\w+:)?row )")) {
            while (tags.hasNext()) {
              out.write(
                  DATE_TYPE.matcher(tags.next()).replaceAll("$1\"str\"").getBytes(ISO_8859_1));
            }
          }
        }
      }
      return new ReadableWorkbook(copy, options);
    }
  }

  private static boolean hasAny(ZipFile zip) throws IOException {
    for (ZipEntry entry :
        zip.stream().filter(each -> each.getName().contains("worksheets/")).toList()) {
      try (InputStream in = zip.getInputStream(entry)) {
        if (DATE_TYPE.matcher(new String(in.readNBytes(SEARCHED_BYTES), ISO_8859_1)).find()) {
          return true;
        }
      }
    }
    return false;
  }
}
