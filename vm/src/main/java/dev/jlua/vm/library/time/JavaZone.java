package dev.jlua.vm.library.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** A zone from the JVM's own database, for systems that have no tz files. */
final class JavaZone implements Zone {
  /** About 300 million years, which is within what {@link ZoneRules} can handle. */
  private static final long FARTHEST = 10_000_000_000_000_000L;

  private final ZoneId zone;

  JavaZone(ZoneId zone) {
    this.zone = zone;
  }

  /** The zone with a name such as {@code Europe/Paris}, or null. */
  static @Nullable Zone named(String name) {
    try {
      return new JavaZone(ZoneId.of(name));
    } catch (DateTimeException e) {
      return null;
    }
  }

  @Override
  public Offset offsetAt(long instant) {
    Instant when = Instant.ofEpochSecond(Math.max(-FARTHEST, Math.min(instant, FARTHEST)));
    ZoneRules rules = zone.getRules();
    boolean summer = rules.isDaylightSavings(when);
    String name = TimeZone.getTimeZone(zone).getDisplayName(summer, TimeZone.SHORT, Locale.US);
    return new Offset(rules.getOffset(when).getTotalSeconds(), summer, name);
  }
}
