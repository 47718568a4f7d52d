package dev.pullwise.logs.cell;

import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, split up but not yet dated: only a whole log can tell whether
 * 01/02 is in January.
 *
 * @param date three numbers in the order written, or the year first wherever the spelling settles
 *     it; empty for none
 * @param micros since midnight UTC, so possibly negative or over a day
 * @param zoned whether it names its zone; else the clock is taken as it reads
 */
public record Stamp(List<Integer> date, long micros, boolean hasClock, boolean zoned) {
  /** The usual spelling, which takes a short cut since a log has it by the million. */
  private static final String ISO = "0000-00-00 00:00:00";

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<![\\d.:])(\\d{1,2})(?::(\\d\\d)(?::(\\d\\d)(?:[.,:](\\d{1,9}))?)?|(?<=[ t]\\d|["
              + " t]\\d\\d)\\.(\\d\\d)(?:\\.(\\d\\d))?$|(?<=t\\d\\d)(\\d\\d)(\\d\\d))"
              + " ?(?:([ap])\\.? ?m\\b\\.?)? ?(?:(?:utc|gmt)?([-+])(\\d\\d?):?(\\d\\d)?)?"
              + " *(?:\\(?("
              + Zones.NAME
              + ")\\b\\)?(?: +[a-z]+/[\\w/+-]+)?)?");
  private static final Pattern PART =
      Pattern.compile("(\\d{1,8})(?:st|nd|rd|th)?|(\\p{L}+)|[ ,./年月日_-]");
  private static final Pattern WEEKDAY =
      Pattern.compile("t|at|of|(mon|tue|wed|thu|fri|sat|sun)\\p{L}*");

  /** How months start in English, German, French, Spanish, Italian, Dutch and Portuguese. */
  private static final List<Pattern> MONTHS =
      Stream.of(
              "jan|jän|ene|gen",
              "feb|fév|fev",
              "mar|mär|mrz|mrt|maa",
              "apr|avr|abr",
              "may|mai|mag|mei",
              "jun|juin|giu",
              "jul|juil|lug",
              "aug|aoû|ago",
              "sep|set",
              "oct|okt|ott|out",
              "nov",
              "dec|dez|déc|dic")
          .map(starts -> Pattern.compile("(" + starts + ")\\p{L}*"))
          .toList();

  /** Null for anything else. */
  public static @Nullable Stamp parse(String cell) {
    if (cell.length() > 80) {
      return null;
    }
    if (isIso(cell)) {
      IntUnaryOperator pair = at -> Integer.parseInt(cell, at, at + 2, 10);
      long seconds = (pair.applyAsInt(11) * 60L + pair.applyAsInt(14)) * 60 + pair.applyAsInt(17);
      return new Stamp(
          List.of(Integer.parseInt(cell, 0, 4, 10), pair.applyAsInt(5), pair.applyAsInt(8)),
          seconds * 1_000_000,
          true,
          cell.endsWith("Z"));
    }
    String text =
        cell.toLowerCase(Locale.ROOT)
            .replace('\u202f', ' ')
            .replace('\u00a0', ' ')
            .replace('[', ' ')
            .replace(']', ' ')
            .strip();
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      List<Integer> date = date(text);
      return date == null || date.isEmpty() ? null : new Stamp(date, 0, false, false);
    }
    List<Integer> date = date(text.substring(0, clock.start()) + " " + text.substring(clock.end()));
    int hour = number(clock, 1);
    int minute = number(clock, 2) + number(clock, 5) + number(clock, 7);
    int second = number(clock, 3) + number(clock, 6) + number(clock, 8);
    if (date == null || hour > 24 || minute > 59 || second > 60) {
      return null;
    }
    if (clock.group(9) != null) {
      hour = hour % 12 + (clock.group(9).equals("p") ? 12 : 0);
    }
    int offsetMinutes =
        clock.group(10) == null && clock.group(13) != null
            ? Zones.offsetMinutes(clock.group(13), date, hour, minute)
            : ("-".equals(clock.group(10)) ? -1 : 1) * (60 * number(clock, 11) + number(clock, 12));
    long fraction =
        Long.parseLong((requireNonNullElse(clock.group(4), "") + "000000").substring(0, 6));
    return new Stamp(
        date,
        ((hour * 60L + minute - offsetMinutes) * 60 + second) * 1_000_000 + fraction,
        true,
        clock.group(10) != null
            || (clock.group(13) != null
                && (offsetMinutes != 0 || clock.group(13).matches("z|utc|gmt"))));
  }

  private static boolean isIso(String cell) {
    if (cell.length() != ISO.length()
        && !(cell.length() == ISO.length() + 1 && cell.endsWith("Z"))) {
      return false;
    }
    for (int at = 0; at < ISO.length(); at++) {
      char next = cell.charAt(at);
      if (ISO.charAt(at) == '0'
          ? next < '0' || next > '9'
          : next != ISO.charAt(at) && !(next == 'T' && ISO.charAt(at) == ' ')) {
        return false;
      }
    }
    return cell.charAt(0) > '0'
        && cell.charAt(11) <= '2'
        && cell.charAt(14) <= '5'
        && cell.charAt(17) <= '5';
  }

  /** Whether a cell holds nothing but a zone, by name or as an offset. */
  public static boolean isZone(String cell) {
    return cell.toLowerCase(Locale.ROOT)
            .matches("(utc|gmt)?[-+]\\d\\d:?\\d\\d|(utc|gmt)[-+]\\d\\d?|\\[?(" + Zones.NAME + ")]?")
        && (!cell.contains("/")
            ? cell.equals(cell.toUpperCase(Locale.ROOT))
            : ZoneId.getAvailableZoneIds().contains(cell.replaceAll("[\\[\\]]", "")));
  }

  private static int number(Matcher match, int group) {
    String digits = match.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static @Nullable List<Integer> date(String text) {
    List<Integer> numbers = new ArrayList<>(3);
    int month = 0;
    Matcher part = PART.matcher(text);
    for (int at = 0; at < text.length(); at = part.end()) {
      if (!part.region(at, text.length()).lookingAt()) {
        return null;
      }
      String word = part.group(2);
      if (part.group(1) != null) {
        numbers.add(number(part, 1));
      } else if (word != null
          && !word.equals("t")
          && !"年月日".contains(word)
          && !WEEKDAY.matcher(word).matches()) {
        month =
            1
                + IntStream.range(0, 12)
                    .filter(index -> MONTHS.get(index).matcher(word).matches())
                    .findFirst()
                    .orElse(-1);
        if (month == 0) {
          return null;
        }
      }
    }
    if (month > 0) {
      if (numbers.size() != 2) {
        return null;
      }
      int yearAt = numbers.get(0) > 31 ? 0 : 1;
      return List.of(fullYear(numbers.get(yearAt)), month, numbers.get(1 - yearAt));
    }
    if (numbers.size() == 1 && numbers.get(0) >= 1900_01_01 && numbers.get(0) < 2200_00_00) {
      int packed = numbers.get(0);
      numbers = List.of(packed / 10_000, packed / 100 % 100, packed % 100);
    }
    boolean plausible =
        numbers.size() == 3
            && numbers.get(1) >= 1
            && numbers.get(1) <= 31
            && Math.min(numbers.get(0), numbers.get(2)) <= 31;
    return plausible || numbers.isEmpty() ? numbers : null;
  }

  /** On their own, two-digit years run from 1950 to 2049. */
  private static int fullYear(int year) {
    return year >= 100 ? year : year + (year < 50 ? 2000 : 1900);
  }

  /** Puts a two-digit year in the century that is nearest to the log's first year. */
  public static int fullYear(int year, int firstYear) {
    int first = fullYear(firstYear);
    return year >= 100 ? year : year + 100 * Math.round((first - year) / 100f);
  }
}
