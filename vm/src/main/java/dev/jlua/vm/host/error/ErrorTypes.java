package dev.jlua.vm.host.error;

import dev.jlua.vm.interpreter.error.StackTrace;
import org.jspecify.annotations.Nullable;

/** Makes and recognises the exported exception, and lets go of the values that it carries. */
public interface ErrorTypes {
  RuntimeException exception(Failure failure);

  /** Returns what the API's exception stands for, or null for any other throwable. */
  @Nullable Failure failureOf(Throwable thrown);

  /** Returns the exception for a lack of memory, even if the JVM has none left to make one. */
  RuntimeException noMemory(@Nullable StackTrace traceback);

  /** Closes a value if it is a handle. */
  void release(@Nullable Object value);
}
