package dev.jlua.vm.library.time;

/** The conversions of the GNU C library's {@code strftime}, in the "C" locale. */
public final class DateText {
  private static final String[] WEEKDAYS = {
    "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"
  };
  private static final String[] MONTHS = {
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December"
  };

  private DateText() {}

  /** The text for {@code %} and one letter. An unknown letter stands for itself, with its sign. */
  public static String convert(char letter, Moment moment) {
    return switch (letter) {
      case 'a' -> WEEKDAYS[moment.weekday()].substring(0, 3);
      case 'A' -> WEEKDAYS[moment.weekday()];
      case 'b', 'h' -> MONTHS[moment.month() - 1].substring(0, 3);
      case 'B' -> MONTHS[moment.month() - 1];
      case 'c' -> expand("a b e T Y", moment);
      case 'C' -> Long.toString(Math.floorDiv(moment.year(), 100));
      case 'd' -> padded(moment.dayOfMonth(), 2, "0");
      case 'D', 'x' -> expand("m/d/y", moment);
      case 'e' -> padded(moment.dayOfMonth(), 2, " ");
      case 'F' -> expand("Y-m-d", moment);
      case 'g' -> convert('y', moment.thursday());
      case 'G' -> convert('Y', moment.thursday());
      case 'H' -> padded(moment.hour(), 2, "0");
      case 'I' -> padded((moment.hour() + 11) % 12 + 1, 2, "0");
      case 'j' -> padded(moment.dayOfYear() + 1, 3, "0");
      case 'k' -> padded(moment.hour(), 2, " ");
      case 'l' -> padded((moment.hour() + 11) % 12 + 1, 2, " ");
      case 'm' -> padded(moment.month(), 2, "0");
      case 'M' -> padded(moment.minute(), 2, "0");
      case 'n' -> "\n";
      case 'p' -> moment.hour() < 12 ? "AM" : "PM";
      case 'P' -> moment.hour() < 12 ? "am" : "pm";
      case 'r' -> expand("I:M:S p", moment);
      case 'R' -> expand("H:M", moment);
      case 's' -> Long.toString(moment.instant);
      case 'S' -> padded(moment.second(), 2, "0");
      case 't' -> "\t";
      case 'T', 'X' -> expand("H:M:S", moment);
      case 'u' -> Integer.toString((moment.weekday() + 6) % 7 + 1);
      case 'U' -> padded((moment.dayOfYear() + 7 - moment.weekday()) / 7, 2, "0");
      case 'V' -> padded(moment.thursday().dayOfYear() / 7 + 1, 2, "0");
      case 'w' -> Integer.toString(moment.weekday());
      case 'W' -> padded((moment.dayOfYear() + 7 - (moment.weekday() + 6) % 7) / 7, 2, "0");
      case 'y' -> padded(Math.floorMod(moment.year(), 100), 2, "0");
      case 'Y' -> Long.toString(moment.year());
      case 'z' -> offset(moment.offset.seconds());
      case 'Z' -> moment.offset.name();
      case '%' -> "%";
      // A digit is a field width with no conversion after it.
      case '3', '4', '5', '6', '7', '8', '9' -> " ".repeat(letter - '2') + "%" + letter;
      default -> "%" + letter;
    };
  }

  /** Converts each letter of a layout, and copies what stands between them. */
  private static String expand(String layout, Moment moment) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < layout.length(); i++) {
      char c = layout.charAt(i);
      text.append(Character.isLetter(c) ? convert(c, moment) : String.valueOf(c));
    }
    return text.toString();
  }

  private static String offset(int seconds) {
    int minutes = Math.abs(seconds) / 60;
    return (seconds < 0 ? "-" : "+") + padded(minutes / 60 * 100 + minutes % 60, 4, "0");
  }

  private static String padded(int value, int width, String filler) {
    String digits = Integer.toString(value);
    return filler.repeat(Math.max(width - digits.length(), 0)).concat(digits);
  }
}
