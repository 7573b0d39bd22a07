package dev.jlua;

import dev.jlua.vm.host.error.Failure;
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

  /** The name of the script. */
  private final @Nullable String file;

  /** The line in the script. */
  private final int line;

  /** The Lua stack. */
  private final @Nullable String traceback;

  /** Null in an exception that has been deserialized. */
  private final transient @Nullable Failure failure;

  /** Makes an error whose message Lua will see after the caller's file and line. */
  public LuaException(String message) {
    this(message, null);
  }

  /** Makes an error with a cause, whose message Lua will see after the caller's file and line. */
  public LuaException(String message, @Nullable Throwable cause) {
    this(Failure.ofMessage(message, cause), true);
  }

  /**
   * Without {@code hasStack}, it takes no suppressed exceptions either, so threads may share it.
   */
  LuaException(Failure failure, boolean hasStack) {
    super(failure.message, failure.cause, hasStack, hasStack);
    this.failure = failure;
    kind = LuaBuilder.sameName(failure.kind, Kind.values());
    file = failure.file;
    line = failure.line;
    traceback = failure.traceback;
  }

  /** Makes an error that Lua will see as exactly this value, such as a table made from a map. */
  public static LuaException withValue(@Nullable Object value) {
    return new LuaException(Failure.ofValue(value), true);
  }

  /** Returns what happened. */
  public Kind kind() {
    return kind;
  }

  /**
   * Returns the error as {@code pcall} would: most often the message, but it can be any value. The
   * message of such a value is what its {@code __tostring} gives, if it has one.
   *
   * <p>A table stays readable after its state is closed. It is then a copy, with the tables and
   * Java objects in it, but without functions, coroutines and files.
   */
  public @Nullable Object value() {
    return failure == null ? null : failure.value;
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

  Failure failure() {
    return failure != null ? failure : Failure.ofMessage(String.valueOf(getMessage()), getCause());
  }
}
