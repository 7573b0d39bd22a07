package dev.jlua.vm.host.error;

import dev.jlua.io.ByteStrings;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.error.StackTrace;
import dev.jlua.vm.interpreter.error.Stop;
import dev.jlua.vm.library.system.ExitException;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** All that the API's exception knows of an error: what it shows, and how it goes back into Lua. */
public final class Failure {
  /** The same as the API's kinds. */
  public enum Kind {
    RUNTIME,
    SYNTAX,
    MEMORY,
    STEP_LIMIT,
    TIMEOUT,
    INTERRUPTED,
    EXIT
  }

  private static final String NO_MEMORY = "not enough memory";

  public final Kind kind;
  public final String message;
  public final @Nullable Object value;
  public final @Nullable Throwable cause;
  public @Nullable String file;
  public int line;
  public @Nullable String traceback;

  /** Whether Lua sees the value as it is, or else the message after the caller's place. */
  public boolean isValueFinal = true;

  /** The number of the argument to blame, or 0, and what is wrong with it. */
  public int argument;

  public String problem = "";

  /** What the VM threw, if Lua must not catch it, and which VM. */
  private @Nullable RuntimeException uncatchable;

  private @Nullable WeakReference<Vm> origin;

  public Failure(
      Kind kind,
      String message,
      @Nullable Object value,
      @Nullable StackTrace stack,
      @Nullable Throwable cause) {
    this.kind = kind;
    this.message = message;
    this.value = value;
    this.cause = cause;
    if (stack != null) {
      traceback = ByteStrings.decode(stack.text());
      StackTrace.Place place = stack.placeOf(ByteStrings.encode(message));
      if (place != null) {
        file = ByteStrings.decode(place.file());
        line = place.line();
      }
    }
  }

  /** Returns an error whose message Lua will see after the caller's file and line. */
  public static Failure ofMessage(String message, @Nullable Throwable cause) {
    Failure failure = new Failure(Kind.RUNTIME, message, message, null, cause);
    failure.isValueFinal = false;
    return failure;
  }

  /** Returns an error that Lua will see as exactly this value. */
  public static Failure ofValue(@Nullable Object value) {
    String message = value instanceof String text ? text : "(error object is not a string)";
    return new Failure(Kind.RUNTIME, message, value, null, null);
  }

  public static Failure ofArgument(int number, String problem) {
    Failure failure = ofMessage("bad argument #" + number + " (" + problem + ")", null);
    failure.argument = number;
    failure.problem = problem;
    return failure;
  }

  public static Failure ofMemory(@Nullable StackTrace traceback) {
    return new Failure(Kind.MEMORY, NO_MEMORY, NO_MEMORY, traceback, null);
  }

  public static Failure ofSyntax(String message, @Nullable String file, int line) {
    Failure failure = new Failure(Kind.SYNTAX, message, message, null, null);
    failure.file = file;
    failure.line = line;
    return failure;
  }

  /** Returns the failure for a stop or an {@code os.exit}. */
  public static Failure ofEnding(RuntimeException ending, Vm vm) {
    Failure failure;
    if (ending instanceof Stop stop) {
      Kind kind =
          switch (stop.reason()) {
            case STEP_LIMIT -> Kind.STEP_LIMIT;
            case TIMEOUT -> Kind.TIMEOUT;
            case INTERRUPTED -> Kind.INTERRUPTED;
          };
      String message = ByteStrings.decode(String.valueOf(stop.getMessage()));
      failure = new Failure(kind, message, message, stop.trace(), null);
    } else {
      int status = ((ExitException) ending).status();
      String message = "the script called os.exit(" + status + ")";
      failure = new Failure(Kind.EXIT, message, status, null, null);
    }
    failure.uncatchable = ending;
    failure.origin = new WeakReference<>(vm);
    return failure;
  }

  /** Returns the stop that this stands for in {@code vm}. In another it is an ordinary error. */
  public @Nullable RuntimeException endingIn(Vm vm) {
    return origin != null && origin.refersTo(vm) ? uncatchable : null;
  }
}
