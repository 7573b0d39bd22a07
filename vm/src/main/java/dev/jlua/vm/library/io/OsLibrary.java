package dev.jlua.vm.library.io;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.StateClock;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.library.time.DateText;
import dev.jlua.vm.library.time.LocalClock;
import dev.jlua.vm.library.time.Moment;
import org.jspecify.annotations.Nullable;

/** The {@code os} table. */
public final class OsLibrary extends Library {
  private static final int CLOCK = 0;
  private static final int DATE = 1;
  private static final int DIFFTIME = 2;
  private static final int EXECUTE = 3;
  private static final int EXIT = 4;
  private static final int GETENV = 5;
  private static final int REMOVE = 6;
  private static final int RENAME = 7;
  private static final int SETLOCALE = 8;
  private static final int TIME = 9;
  private static final int TMPNAME = 10;

  private static final String[] NAMES = {
    "clock",
    "date",
    "difftime",
    "execute",
    "exit",
    "getenv",
    "remove",
    "rename",
    "setlocale",
    "time",
    "tmpname"
  };

  private static final int REQUIRED = -1;

  private final Host host;
  private @Nullable LocalClock clock;
  private @Nullable StateClock stateClock;
  private @Nullable LocaleSetting locales;

  public OsLibrary(Host host) {
    super("os", NAMES);
    this.host = host;
  }

  @Override
  public void open(Vm vm) {
    openTable(vm, NAMES.length);
  }

  @Override
  public int call(Vm vm, int id) {
    return switch (id) {
      case CLOCK -> ResultPusher.number(vm, stateClock().seconds());
      case DATE -> date(vm);
      case DIFFTIME -> difference(vm);
      case EXECUTE -> ResultPusher.number(vm, ArgumentCheck.isAbsent(vm, 1) ? 1 : execute(vm));
      case EXIT -> throw host.exit(ArgumentCheck.integer(vm, 1, 0));
      case GETENV -> ResultPusher.text(vm, host.variable(ArgumentCheck.text(vm, 1)));
      case REMOVE, RENAME -> changeFile(vm, id == RENAME);
      case SETLOCALE -> setLocale(vm);
      case TIME -> time(vm);
      case TMPNAME -> temporaryName(vm);
      default -> throw unknown(id);
    };
  }

  private int execute(Vm vm) {
    String command = ArgumentCheck.text(vm, 1);
    vm.safepoints.checkStops();
    int status = host.execute(command);
    // After an interrupt the command may still be running, so the script must not go on.
    vm.safepoints.checkStops();
    return status;
  }

  private int date(Vm vm) {
    String format = ArgumentCheck.text(vm, 1, "%c");
    long instant = ArgumentCheck.wide(vm, 2, now());
    int start = format.startsWith("!") ? 1 : 0;
    Moment moment = start == 1 ? clock().universal(instant) : clock().local(instant);
    if (moment == null) {
      return ResultPusher.value(vm, NIL);
    }
    if (format.substring(start).equals("*t")) {
      return pushFields(vm, moment);
    }
    int resultStart = vm.buffer.size();
    for (int at = start; at < format.length(); at++) {
      if (format.charAt(at) == '%' && at + 1 < format.length()) {
        vm.charge(1);
        LibraryText.append(vm, DateText.convert(format.charAt(++at), moment));
      } else {
        vm.buffer.append(format.charAt(at));
      }
    }
    return ResultPusher.value(vm, vm.buffer.finish(resultStart));
  }

  private static int pushFields(Vm vm, Moment moment) {
    long table = FieldAccess.pushTable(vm, 0, 9);
    FieldAccess.set(vm, table, "sec", Values.number(moment.second()));
    FieldAccess.set(vm, table, "min", Values.number(moment.minute()));
    FieldAccess.set(vm, table, "hour", Values.number(moment.hour()));
    FieldAccess.set(vm, table, "day", Values.number(moment.dayOfMonth()));
    FieldAccess.set(vm, table, "month", Values.number(moment.month()));
    FieldAccess.set(vm, table, "year", Values.number((double) moment.year()));
    FieldAccess.set(vm, table, "wday", Values.number(moment.weekday() + 1));
    FieldAccess.set(vm, table, "yday", Values.number(moment.dayOfYear() + 1));
    FieldAccess.set(vm, table, "isdst", Values.bool(moment.isSummerTime()));
    return 1;
  }

  private int time(Vm vm) {
    if (ArgumentCheck.isAbsent(vm, 1)) {
      return ResultPusher.number(vm, (double) now());
    }
    long table = ArgumentCheck.table(vm, 1);
    long second = field(vm, "sec", 0);
    long minutes = field(vm, "min", 0) + 60 * field(vm, "hour", 12);
    long day = field(vm, "day", REQUIRED);
    long month = field(vm, "month", REQUIRED);
    long year = field(vm, "year", REQUIRED);
    long summer = FieldAccess.push(vm, table, "isdst");
    long instant =
        clock()
            .instantOf(
                year, month, day, minutes, second, summer == NIL ? null : Values.isTruthy(summer));
    return ResultPusher.value(
        vm, instant == LocalClock.NO_INSTANT ? NIL : Values.number((double) instant));
  }

  private static long field(Vm vm, String name, int fallback) {
    long number = vm.toNumber(FieldAccess.push(vm, vm.argument(1), name));
    if (number == NIL && fallback == REQUIRED) {
      throw vm.error("field '" + name + "' missing in date table");
    }
    return number == NIL ? fallback : (int) ArgumentCheck.truncate(Values.toDouble(number));
  }

  private static int difference(Vm vm) {
    long earlier = ArgumentCheck.wide(vm, 2, 0);
    return ResultPusher.number(vm, (double) ArgumentCheck.wide(vm, 1) - (double) earlier);
  }

  private int changeFile(Vm vm, boolean renames) {
    String name = ArgumentCheck.text(vm, 1);
    try {
      if (renames) {
        host.files().rename(name, ArgumentCheck.text(vm, 2));
      } else {
        host.files().remove(name);
      }
      return ResultPusher.bool(vm, true);
    } catch (SystemException e) {
      return ResultPusher.failure(vm, name, e);
    }
  }

  private int temporaryName(Vm vm) {
    try {
      return ResultPusher.text(vm, host.files().createTemporary());
    } catch (SystemException e) {
      throw vm.error("unable to generate a unique filename");
    }
  }

  private int setLocale(Vm vm) {
    String name = ArgumentCheck.isAbsent(vm, 1) ? null : ArgumentCheck.text(vm, 1);
    if (locales == null) {
      locales = new LocaleSetting(host);
    }
    return ResultPusher.text(
        vm, locales.set(ArgumentCheck.option(vm, 2, "all", LocaleSetting.OPTIONS), name));
  }

  private StateClock stateClock() {
    if (stateClock == null) {
      stateClock = new StateClock();
    }
    return stateClock;
  }

  private LocalClock clock() {
    if (clock == null) {
      clock = new LocalClock(host.variable("TZ"), host.variable("TZDIR"));
    }
    return clock;
  }

  private static long now() {
    return System.currentTimeMillis() / 1000;
  }
}
