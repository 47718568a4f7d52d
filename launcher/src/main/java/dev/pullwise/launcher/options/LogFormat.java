package dev.pullwise.launcher.options;

import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.table.LogOptions;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a log is written, where it can't be detected. */
public final class LogFormat {
  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description = "Take only these rows. Repeats.")
  private List<String> where = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "CELL",
      description = "A cell that stands for no reading, such as -200. Repeats.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--time-column",
      paramLabel = "NAME",
      description = "The column of times, or none to take each row as a slot.")
  private @Nullable String timeColumn;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "How to read 01/02/03, if the file doesn't show.")
  private LogOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, if the file doesn't show.")
  private LogOptions.@Nullable Decimal decimal;

  @Option(
      names = "--separator",
      paramLabel = "NAME",
      description = "tab, semicolon, pipe, comma, space or none, if it is detected wrongly.")
  private @Nullable Separator separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A code page such as windows-1251, if it is detected wrongly.")
  private @Nullable Charset encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet, by name or number.")
  private @Nullable String sheet;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns, if it is detected wrongly.")
  private @Nullable Boolean header;

  public LogOptions options() {
    return new LogOptions(
        new LogOptions.Format(encoding, separator, sheet, header),
        decimal,
        dateOrder,
        timeColumn,
        where,
        missing);
  }
}
