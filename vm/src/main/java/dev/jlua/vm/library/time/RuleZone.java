package dev.jlua.vm.library.time;

import dev.jlua.vm.text.Ascii;
import org.jspecify.annotations.Nullable;

/**
 * A zone that POSIX's {@code TZ} notation describes, such as {@code CET-1CEST,M3.5.0,M10.5.0/3}.
 * Like C, it uses as much of the text as makes sense, and is Greenwich time if none does.
 */
final class RuleZone implements Zone {
  /** A yearly change of the clocks: {@code Mmonth.week.day}, {@code Jday} or a bare day. */
  private record Change(char form, int month, int week, int day, int time) {
    long instantIn(long year, Offset before) {
      long date = Calendar.firstDay(year, month);
      if (form == 'M') {
        date += Math.floorMod(day - Calendar.weekday(date), 7) + 7L * (week - 1);
        date -= date >= Calendar.firstDay(year, month + 1) ? 7 : 0;
      } else if (form == 'J') {
        date += day >= 60 && Calendar.isLeap(year) ? day : day - 1;
      } else {
        date += day;
      }
      return date * Calendar.DAY + time - before.seconds();
    }
  }

  private final String text;
  private int at;

  private final Offset standard;
  private final @Nullable Offset summer;
  private final Change start;
  private final Change end;

  RuleZone(String text) {
    this.text = text;
    String standardName = readName();
    boolean hasOffset = !standardName.isEmpty() && atTime();
    standard = new Offset(hasOffset ? -readTime() : 0, false, standardName);
    String summerName = hasOffset ? readName() : "";
    int summerSeconds = atTime() ? -readTime() : standard.seconds() + Calendar.HOUR;
    summer = summerName.isEmpty() ? null : new Offset(summerSeconds, true, summerName);
    // Without rules, those of the United States apply.
    start = accept(',') ? readChange() : new Change('M', 3, 2, 0, 2 * Calendar.HOUR);
    end = accept(',') ? readChange() : new Change('M', 11, 1, 0, 2 * Calendar.HOUR);
  }

  @Override
  public Offset offsetAt(long instant) {
    if (summer == null) {
      return standard;
    }
    long year = Math.max(Calendar.yearOf(Math.floorDiv(instant, Calendar.DAY)), 1970);
    long from = start.instantIn(year, standard);
    long until = end.instantIn(year, summer);
    boolean inSummer =
        from > until ? instant < until || instant >= from : instant >= from && instant < until;
    return inSummer ? summer : standard;
  }

  private String readName() {
    boolean quoted = accept('<');
    int first = at;
    while (quoted ? peek() != '>' && peek() != 0 : Ascii.isLetter(peek())) {
      at++;
    }
    String name = text.substring(first, at);
    return name.length() >= 3 && (!quoted || accept('>')) ? name : "";
  }

  private Change readChange() {
    char form = accept('M') ? 'M' : accept('J') ? 'J' : 'D';
    int month = form == 'M' ? readNumber() : 1;
    int week = accept('.') ? readNumber() : 1;
    accept('.');
    int day = readNumber();
    return new Change(form, month, week, day, accept('/') ? readTime() : 2 * Calendar.HOUR);
  }

  private boolean atTime() {
    return peek() == '+' || peek() == '-' || Ascii.isDigit(peek());
  }

  private int readTime() {
    boolean negative = !accept('+') && accept('-');
    int seconds = readNumber() * Calendar.HOUR;
    seconds += accept(':') ? readNumber() * 60 : 0;
    seconds += accept(':') ? readNumber() : 0;
    return negative ? -seconds : seconds;
  }

  private int readNumber() {
    int value = 0;
    for (; Ascii.isDigit(peek()); at++) {
      value = Math.min(value * 10 + peek() - '0', 999);
    }
    return value;
  }

  private boolean accept(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : 0;
  }
}
