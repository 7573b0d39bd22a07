package dev.jlua.modules.socket;

import java.io.IOException;
import java.net.PortUnreachableException;
import java.nio.channels.ClosedChannelException;
import java.util.Locale;

/** A failure that a script gets as nil and a message, in LuaSocket's words. */
final class SocketFailure extends IOException {
  static final String TIMEOUT = "timeout";
  static final String CLOSED = "closed";
  static final String NO_DESCRIPTOR = "Bad file descriptor";

  private static final long serialVersionUID = 1L;

  SocketFailure(String message) {
    super(message);
  }

  /** A time-out is an everyday result, and worth no stack trace. */
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }

  static String wordingOf(IOException failure) {
    String message =
        failure instanceof PortUnreachableException
            ? "Connection refused"
            : String.valueOf(failure.getMessage());
    if (failure instanceof ClosedChannelException
        || message.startsWith("Connection reset")
        || message.equals("Broken pipe")) {
      return CLOSED;
    }
    return switch (message) {
      case "Connection refused", "Address already in use", "Permission denied" ->
          message.toLowerCase(Locale.ROOT);
      case "Connection timed out" -> TIMEOUT;
      case "Software caused connection abort" -> CLOSED;
      default -> message;
    };
  }
}
