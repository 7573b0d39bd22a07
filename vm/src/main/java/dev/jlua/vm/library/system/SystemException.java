package dev.jlua.vm.library.system;

import dev.jlua.io.ByteStrings;
import java.io.File;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A failed system call: an {@code errno} and its wording. */
public final class SystemException extends Exception {
  public static final int NOT_PERMITTED = 1;
  public static final int NO_SUCH_FILE = 2;
  public static final int INTERRUPTED = 4;
  public static final int INPUT_OUTPUT = 5;
  public static final int BAD_DESCRIPTOR = 9;
  public static final int TRY_AGAIN = 11;
  public static final int ACCESS_DENIED = 13;
  public static final int EXISTS = 17;
  public static final int NOT_A_FOLDER = 20;
  public static final int IS_A_FOLDER = 21;
  public static final int INVALID_ARGUMENT = 22;
  public static final int TOO_MANY_FILES = 24;
  public static final int ILLEGAL_SEEK = 29;
  public static final int BROKEN_PIPE = 32;
  public static final int NOT_EMPTY = 39;
  public static final int NOT_SUPPORTED = 95;

  private static final long serialVersionUID = 1L;
  private static final int HIGHEST_NUMBER = 122;

  private final int number;

  /** Makes the failure with one of this class's numbers. */
  public SystemException(int number) {
    this(number, wording(number), null);
  }

  private SystemException(int number, String wording, @Nullable IOException ofHost) {
    super(wording, ofHost, false, false);
    this.number = number;
  }

  /** Makes the failure of an output stream that the host supplied. Only this kind has a cause. */
  static SystemException ofHost(IOException cause) {
    String reason = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return new SystemException(of(cause).number, ByteStrings.encode(reason), cause);
  }

  /** Makes what {@link #of} takes for the given number. */
  static IOException asIoException(int number) {
    return new IOException(wording(number));
  }

  /** Recovers the {@code errno} that Java turned into an exception's class or message. */
  public static SystemException of(IOException cause) {
    if (cause instanceof NoSuchFileException missing) {
      return new SystemException(leadsThroughAFile(missing) ? NOT_A_FOLDER : NO_SUCH_FILE);
    } else if (cause instanceof AccessDeniedException) {
      return new SystemException(ACCESS_DENIED);
    } else if (cause instanceof FileAlreadyExistsException) {
      return new SystemException(EXISTS);
    } else if (cause instanceof NotDirectoryException) {
      return new SystemException(NOT_A_FOLDER);
    } else if (cause instanceof DirectoryNotEmptyException) {
      return new SystemException(NOT_EMPTY);
    } else if (cause instanceof NotLinkException) {
      return new SystemException(INVALID_ARGUMENT);
    } else if (cause instanceof ClosedByInterruptException) {
      return new SystemException(INTERRUPTED);
    }
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    if (reason == null) {
      return new SystemException(INPUT_OUTPUT);
    }
    // The longest wording wins, since one can be the start of another.
    String best = "";
    for (String wording : Known.NUMBERS.keySet()) {
      if (wording.length() > best.length() && reason.contains(wording)) {
        best = wording;
      }
    }
    Integer number = Known.NUMBERS.get(best);
    return number == null
        ? new SystemException(INPUT_OUTPUT, ByteStrings.encode(reason), null)
        : new SystemException(number);
  }

  /** Whether it is the host's own output stream that has failed, and not the system. */
  public boolean isOfHost() {
    return getCause() != null;
  }

  /** The value of {@code errno}. */
  public int number() {
    return number;
  }

  /** What {@code strerror} says. */
  public String reason() {
    return String.valueOf(getMessage());
  }

  /** JDK 25 calls a path missing when one of its folders is in fact a file. */
  private static boolean leadsThroughAFile(NoSuchFileException missing) {
    File folder = missing.getFile() == null ? null : new File(missing.getFile()).getParentFile();
    while (folder != null && !folder.exists()) {
      folder = folder.getParentFile();
    }
    return folder != null && !folder.isDirectory();
  }

  private static String wording(int number) {
    return switch (number) {
      case NOT_PERMITTED -> "Operation not permitted";
      case NO_SUCH_FILE -> "No such file or directory";
      case INTERRUPTED -> "Interrupted system call";
      case INPUT_OUTPUT -> "Input/output error";
      case 6 -> "No such device or address";
      case 7 -> "Argument list too long";
      case BAD_DESCRIPTOR -> "Bad file descriptor";
      case TRY_AGAIN -> "Resource temporarily unavailable";
      case 12 -> "Cannot allocate memory";
      case ACCESS_DENIED -> "Permission denied";
      case 16 -> "Device or resource busy";
      case EXISTS -> "File exists";
      case 18 -> "Invalid cross-device link";
      case 19 -> "No such device";
      case NOT_A_FOLDER -> "Not a directory";
      case IS_A_FOLDER -> "Is a directory";
      case INVALID_ARGUMENT -> "Invalid argument";
      case 23 -> "Too many open files in system";
      case TOO_MANY_FILES -> "Too many open files";
      case 26 -> "Text file busy";
      case 27 -> "File too large";
      case 28 -> "No space left on device";
      case ILLEGAL_SEEK -> "Illegal seek";
      case 30 -> "Read-only file system";
      case 31 -> "Too many links";
      case BROKEN_PIPE -> "Broken pipe";
      case 36 -> "File name too long";
      case 37 -> "No locks available";
      case NOT_EMPTY -> "Directory not empty";
      case 40 -> "Too many levels of symbolic links";
      case NOT_SUPPORTED -> "Operation not supported";
      case 116 -> "Stale file handle";
      case HIGHEST_NUMBER -> "Disk quota exceeded";
      default -> "";
    };
  }

  /** The numbers by their wordings, in English and in the JVM's language. Made on first use. */
  private static final class Known {
    static final Map<String, Integer> NUMBERS = collect();

    private static Map<String, Integer> collect() {
      Map<String, Integer> numbers = new HashMap<>();
      for (int number = 1; number <= HIGHEST_NUMBER; number++) {
        numbers.put(wording(number), number);
      }
      numbers.remove("");
      for (Map.Entry<String, String> translated :
          MessageCatalog.originalsOf(numbers.keySet()).entrySet()) {
        numbers.putIfAbsent(translated.getKey(), numbers.get(translated.getValue()));
      }
      return Map.copyOf(numbers);
    }
  }
}
