package dev.pullwise.logs.cell;

import java.util.List;

/** A row that isn't blank, with its cells trimmed. */
public record Row(long line, List<String> cells) {
  /** Empty past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The cells up to the last that holds anything. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Whether it starts with a #, other than that of a spreadsheet's error such as #N/A. */
  public boolean isComment() {
    return cell(0).startsWith("#") && !cell(0).matches("#[A-Z/0]+[!?]?");
  }
}
