package dev.jlua;

import dev.jlua.vm.interpreter.StackTrace;
import dev.jlua.vm.library.system.ByteStrings;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * A script failed or was stopped. If a Java exception was the reason, it is the {@linkplain
 * #getCause cause}. A {@link JavaFunction} throws one of these to raise a Lua error of its own.
 */
public final class LuaException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What happened. Later releases may add kinds. */
  public enum Kind {
    /** An error that the script did not catch. */
    RUNTIME,
    /** Source text does not compile, or a chunk is damaged or not allowed. */
    SYNTAX,
    /** The memory limit, or the JVM's, was reached. A script can catch this. */
    MEMORY,
    /** The step budget is spent. No script can catch this. */
    STEP_LIMIT,
    /** The time is up. No script can catch this. */
    TIMEOUT,
    /** The host interrupted the script. No script can catch this. */
    INTERRUPTED,
    /** The script called {@code os.exit}; the value is the status, an {@code Integer}. */
    EXIT
  }

  /** What happened. */
  private final Kind kind;

  private final transient @Nullable Object value;

  /** The name of the script. */
  private @Nullable String file;

  /** The line in the script. */
  private int line;

  /** The Lua stack. */
  private @Nullable String traceback;

  private transient boolean isValueFinal = true;
  private transient int argument;
  private transient String problem = "";

  /** What the VM threw, if Lua must not catch it, and which VM. */
  private transient @Nullable RuntimeException passing;

  private transient @Nullable WeakReference<Object> origin;

  /** Makes an error whose message Lua will see after the caller's file and line. */
  public LuaException(String message) {
    this(message, null);
  }

  /** Makes an error with a cause, whose message Lua will see after the caller's file and line. */
  public LuaException(String message, @Nullable Throwable cause) {
    this(Kind.RUNTIME, message, message, null, cause);
    isValueFinal = false;
  }

  LuaException(
      Kind kind,
      String message,
      @Nullable Object value,
      @Nullable StackTrace stack,
      @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
    this.value = value;
    if (stack != null) {
      traceback = ByteStrings.decode(stack.text());
      StackTrace.Place place = stack.placeOf(ByteStrings.encode(message));
      if (place != null) {
        file = ByteStrings.decode(place.file());
        line = place.line();
      }
    }
  }

  /** Makes an exception that many threads may throw: it takes no stack trace or suppressed ones. */
  LuaException(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
    this.value = message;
  }

  /** Makes an error that Lua will see as exactly this value, such as a table made from a map. */
  public static LuaException withValue(@Nullable Object value) {
    String message = value instanceof String text ? text : "(error object is not a string)";
    return new LuaException(Kind.RUNTIME, message, value, null, null);
  }

  static LuaException syntax(String message, @Nullable String file, int line) {
    LuaException error = new LuaException(Kind.SYNTAX, message, message, null, null);
    error.file = file;
    error.line = line;
    return error;
  }

  static LuaException badArgument(int number, String problem) {
    LuaException error = new LuaException("bad argument #" + number + " (" + problem + ")");
    error.argument = number;
    error.problem = problem;
    return error;
  }

  /** Returns what happened. */
  public Kind kind() {
    return kind;
  }

  /**
   * Returns the error as {@code pcall} would: most often the message, but it can be any value. The
   * message of such a value is what its {@code __tostring} gives, if it has one.
   *
   * <p>A table stays readable after its state is closed. It is then a copy, with the tables and Java
   * objects in it, but without functions, coroutines and files.
   */
  public @Nullable Object value() {
    return value;
  }

  /** Returns the name of the script in which it happened, or null if none was running. */
  public @Nullable String file() {
    return file;
  }

  /** Returns the line at which it happened, or 0 if that is not known. */
  public int line() {
    return line;
  }

  /** Returns the Lua stack as {@code debug.traceback} shows it, or null if nothing was running. */
  public @Nullable String traceback() {
    return traceback;
  }

  /** Returns the class, the message and the Lua traceback, so that logs show both stacks. */
  @Override
  @SuppressWarnings("OverrideThrowableToString") // The message must stay exactly Lua's.
  public String toString() {
    return traceback == null ? super.toString() : super.toString() + "\n" + traceback;
  }

  boolean isValueFinal() {
    return isValueFinal;
  }

  int argument() {
    return argument;
  }

  String problem() {
    return problem;
  }

  LuaException passing(RuntimeException uncatchable, Object vm) {
    passing = uncatchable;
    origin = new WeakReference<>(vm);
    return this;
  }

  /** Returns the stop that this stands for in {@code vm}. In another it is an ordinary error. */
  @Nullable RuntimeException passingThrough(Object vm) {
    return origin != null && origin.refersTo(vm) ? passing : null;
  }
}
