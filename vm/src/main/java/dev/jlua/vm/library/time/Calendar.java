package dev.jlua.vm.library.time;

/** The Gregorian calendar over any range of years, with days counted from 1 January 1970. */
final class Calendar {
  static final int DAY = 86_400;
  static final int HOUR = 3_600;

  private static final int DAYS_IN_400_YEARS = 146_097;
  private static final int[] DAYS_BEFORE_MONTH = {
    0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334
  };

  private Calendar() {}

  static boolean isLeap(long year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  }

  /** The first day of a month. Months count from 1, and may run over into other years. */
  static long firstDay(long year, long month) {
    long trueYear = year + Math.floorDiv(month - 1, 12);
    int index = Math.floorMod(month - 1, 12);
    return 365 * (trueYear - 1970)
        + leapYearsBefore(trueYear)
        - leapYearsBefore(1970)
        + DAYS_BEFORE_MONTH[index]
        + (index > 1 && isLeap(trueYear) ? 1 : 0);
  }

  static long yearOf(long day) {
    long year = 1971 + Math.floorDiv(day * 400, DAYS_IN_400_YEARS);
    while (firstDay(year, 1) > day) {
      year--;
    }
    return year;
  }

  /** The day of the week, where Sunday is 0. */
  static int weekday(long day) {
    return Math.floorMod(day + 4, 7);
  }

  private static long leapYearsBefore(long year) {
    return Math.floorDiv(year - 1, 4) - Math.floorDiv(year - 1, 100) + Math.floorDiv(year - 1, 400);
  }
}
