package dev.jlua.vm.library.time;

/** An instant as a calendar and a clock show it: C's {@code struct tm}. */
public final class Moment {
  final long instant;
  final Offset offset;

  private final LeapSeconds leapSeconds;
  private final long year;
  private final int month;
  private final long day;
  private final int secondOfDay;

  Moment(long instant, Offset offset, LeapSeconds leapSeconds) {
    this.instant = instant;
    this.offset = offset;
    this.leapSeconds = leapSeconds;
    long local = instant + offset.seconds() - leapSeconds.totalAt(instant);
    day = Math.floorDiv(local, Calendar.DAY);
    secondOfDay = Math.floorMod(local, Calendar.DAY);
    year = Calendar.yearOf(day);
    int candidate = 12;
    while (Calendar.firstDay(year, candidate) > day) {
      candidate--;
    }
    month = candidate;
  }

  /** The year in full. */
  public long year() {
    return year;
  }

  /** The month, from 1. */
  public int month() {
    return month;
  }

  /** The day of the month, from 1. */
  public int dayOfMonth() {
    return (int) (day - Calendar.firstDay(year, month)) + 1;
  }

  /** The day of the year, from 0. */
  public int dayOfYear() {
    return (int) (day - Calendar.firstDay(year, 1));
  }

  /** The day of the week, where Sunday is 0. */
  public int weekday() {
    return Calendar.weekday(day);
  }

  /** The hour, from 0 to 23. */
  public int hour() {
    return secondOfDay / Calendar.HOUR;
  }

  /** The minute of the hour. */
  public int minute() {
    return secondOfDay / 60 % 60;
  }

  /** The second of the minute. */
  public int second() {
    return secondOfDay % 60 + (leapSeconds.includes(instant) ? 1 : 0);
  }

  /** Whether summer time is in force. */
  public boolean isSummerTime() {
    return offset.summer();
  }

  /** The Thursday of this Monday-to-Sunday week, which decides its ISO 8601 year and number. */
  Moment thursday() {
    long thursday = day + 3 - (weekday() + 6) % 7;
    return new Moment(thursday * Calendar.DAY - offset.seconds(), offset, LeapSeconds.NONE);
  }
}
