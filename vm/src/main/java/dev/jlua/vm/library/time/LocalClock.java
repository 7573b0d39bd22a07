package dev.jlua.vm.library.time;

import java.io.File;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** C's {@code localtime} and {@code mktime} for one zone. */
public final class LocalClock {
  /** What {@link #instantOf} returns for a time out of range, as C does. */
  public static final long NO_INSTANT = -1;

  private static final String ZONE_FOLDER = "/usr/share/zoneinfo";
  private static final Offset GREENWICH = new Offset(0, false, "GMT");

  /** A little beyond the last instant whose year fits C's {@code int}. */
  private static final long FARTHEST = 1L << 56;

  /** Shorter than any period of summer or winter time in the tz database. */
  private static final int SEASON_STRIDE = 601_200;

  /** About seven years, the farthest that C looks for the other season. */
  private static final int SEASON_REACH = 229_222_800;

  private final Zone zone;

  /** The offset of the latest conversion. As in C, it settles an hour that comes twice. */
  private int recentOffset;

  /** Makes a clock from the values of {@code TZ} and {@code TZDIR}, which may be unset. */
  public LocalClock(@Nullable String setting, @Nullable String folder) {
    zone =
        setting == null ? systemZone() : namedZone(setting, folder == null ? ZONE_FOLDER : folder);
  }

  /** An instant in Greenwich time, or null if its year is out of C's range. */
  public @Nullable Moment universal(long instant) {
    return isNear(instant) ? checked(new Moment(instant, GREENWICH, zone.leapSeconds())) : null;
  }

  /** An instant in local time, or null if its year is out of C's range. */
  public @Nullable Moment local(long instant) {
    return isNear(instant)
        ? checked(new Moment(instant, zone.offsetAt(instant), zone.leapSeconds()))
        : null;
  }

  /**
   * The instant at which local clocks show a time. Any field may be out of its range.
   *
   * @param summer whether the time is given in summer time, or null to find that out
   */
  public long instantOf(
      long year, long month, long day, long minutes, long second, @Nullable Boolean summer) {
    // Seconds beyond the minute are added last, so that second 60 can be a leap second.
    long within = Math.max(0, Math.min(second, 59));
    long shown = (Calendar.firstDay(year, month) + day - 1) * Calendar.DAY + 60 * minutes + within;
    Offset guess = offsetAt(shown - recentOffset);
    Offset other = offsetAt(shown - guess.seconds());
    long instant = shown - other.seconds();
    Offset found = offsetAt(instant);
    if (found.seconds() != other.seconds()) {
      // The clocks skipped this time. It is read by the offset of the season asked for.
      boolean wanted = summer != null && summer;
      instant = shown - (found.summer() == wanted ? found : other).seconds();
    } else if (summer != null && found.summer() != summer) {
      instant = shown - seasonOffset(instant, summer);
    }
    recentOffset = (int) (shown - instant);
    instant = zone.leapSeconds().addTo(instant) + second - within;
    return local(instant) == null ? NO_INSTANT : instant;
  }

  /** The offset at a time that is counted without leap seconds. */
  private Offset offsetAt(long time) {
    return zone.offsetAt(zone.leapSeconds().addTo(time));
  }

  /** The offset of the nearest summer or winter; failing that, one an hour from the present. */
  private int seasonOffset(long instant, boolean summer) {
    for (int distance = SEASON_STRIDE; distance < SEASON_REACH; distance += SEASON_STRIDE) {
      for (int sign = -1; sign <= 1; sign += 2) {
        long other = instant + (long) sign * distance;
        Offset offset = zone.offsetAt(other);
        if (offset.summer() == summer) {
          // C takes the count of leap seconds from that time too.
          LeapSeconds leaps = zone.leapSeconds();
          return offset.seconds() + leaps.totalAt(instant) - leaps.totalAt(other);
        }
      }
    }
    return zone.offsetAt(instant).seconds() + (summer ? Calendar.HOUR : -Calendar.HOUR);
  }

  private static boolean isNear(long instant) {
    return instant > -FARTHEST && instant < FARTHEST;
  }

  private static @Nullable Moment checked(Moment moment) {
    long years = moment.year() - 1900;
    return years == (int) years ? moment : null;
  }

  private static Zone systemZone() {
    Zone zone = FileZone.read("/etc/localtime");
    return zone != null ? zone : new JavaZone(ZoneId.systemDefault());
  }

  private static Zone namedZone(String setting, String folder) {
    String name = setting.startsWith(":") ? setting.substring(1) : setting;
    if (name.isEmpty()) {
      return new RuleZone("UTC0");
    }
    Zone zone = FileZone.read(name.startsWith("/") ? name : folder + "/" + name);
    if (zone == null && name.indexOf('/') > 0 && !new File(folder).isDirectory()) {
      zone = JavaZone.named(name);
    }
    return zone != null ? zone : new RuleZone(name);
  }
}
