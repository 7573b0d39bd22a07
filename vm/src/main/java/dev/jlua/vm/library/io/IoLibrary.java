package dev.jlua.vm.library.io;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.Userdata;
import dev.jlua.vm.heap.function.Closures;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Faults;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.support.ArgumentCheck;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.support.Library;
import dev.jlua.vm.library.support.LibraryText;
import dev.jlua.vm.library.support.ResultPusher;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.Stream;
import dev.jlua.vm.library.system.SystemException;
import dev.jlua.vm.text.Bytes;
import dev.jlua.vm.text.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * The {@code io} table and the methods of files. A file is a userdata whose payload is a {@link
 * Stream}.
 *
 * <p>As in the reference, the default files are items 1 and 2 of the functions' environment. A file
 * has the environment of the function that opened it, whose {@code __close} says how it is closed.
 */
public final class IoLibrary extends Library {
  private static final int CLOSE = 0;
  private static final int FLUSH = 1;
  private static final int INPUT = 2;
  private static final int LINES = 3;
  private static final int OPEN = 4;
  private static final int OUTPUT = 5;
  private static final int POPEN = 6;
  private static final int READ = 7;
  private static final int TMPFILE = 8;
  private static final int TYPE = 9;
  private static final int WRITE = 10;
  private static final int FILE_CLOSE = 11;
  private static final int FILE_FLUSH = 12;
  private static final int FILE_LINES = 13;
  private static final int FILE_READ = 14;
  private static final int FILE_SEEK = 15;
  private static final int FILE_SETVBUF = 16;
  private static final int FILE_WRITE = 17;
  private static final int FILE_GC = 18;
  private static final int FILE_TOSTRING = 19;
  private static final int NEXT_LINE = 20;
  private static final int CLOSE_FILE = 21;
  private static final int REFUSE_TO_CLOSE = 22;

  private static final String[] NAMES = {
    "close",
    "flush",
    "input",
    "lines",
    "open",
    "output",
    "popen",
    "read",
    "tmpfile",
    "type",
    "write",
    "close",
    "flush",
    "lines",
    "read",
    "seek",
    "setvbuf",
    "write",
    "__gc",
    "__tostring",
    "next_line",
    "__close",
    "refuse_to_close"
  };

  private static final String METATABLE = "FILE*";
  private static final int DEFAULT_INPUT = 1;
  private static final int DEFAULT_OUTPUT = 2;

  private final Host host;
  private final byte[] digits = new byte[NumberText.MAX_LENGTH];

  public IoLibrary(Host host) {
    super("io", NAMES);
    this.host = host;
  }

  @Override
  public void open(Vm vm) {
    int slot = vm.top();
    long metatable = FieldAccess.pushRegistered(vm, METATABLE);
    FieldAccess.set(vm, metatable, "__index", metatable);
    defineAll(vm, metatable, FILE_CLOSE, NEXT_LINE);
    long defaults = pushEnvironment(vm, CLOSE_FILE);
    long table = openTable(vm, FILE_CLOSE);
    for (int id = 0; id < FILE_CLOSE; id++) {
      long environment = id == POPEN ? pushEnvironment(vm, CLOSE_FILE) : defaults;
      Closures.setEnvironment(vm.heap, FieldAccess.get(vm, table, NAMES[id]), environment);
    }
    long standard = pushEnvironment(vm, REFUSE_TO_CLOSE);
    FieldAccess.set(vm, table, "stdin", pushFile(vm, host.input(), standard, 0));
    Tables.setIndex(vm.heap, defaults, DEFAULT_INPUT, vm.get(vm.top() - 1));
    FieldAccess.set(vm, table, "stdout", pushFile(vm, host.output(), standard, 0));
    Tables.setIndex(vm.heap, defaults, DEFAULT_OUTPUT, vm.get(vm.top() - 1));
    FieldAccess.set(vm, table, "stderr", pushFile(vm, host.error(), standard, 0));
    vm.set(slot, table);
    vm.setTop(slot + 1);
  }

  private long pushEnvironment(Vm vm, int closer) {
    long environment = FieldAccess.pushTable(vm, 0, 1);
    FieldAccess.set(vm, environment, NAMES[CLOSE_FILE], newFunction(vm, closer));
    return environment;
  }

  @Override
  public String nameOf(int id) {
    return id < FILE_CLOSE ? super.nameOf(id) : "file:" + NAMES[id];
  }

  @Override
  public int call(Vm vm, int id) {
    int count = perform(vm, id);
    // A loop that mostly waits would take hours to reach its next safepoint.
    if (id != FILE_GC) {
      vm.safepoints.raisePending();
    }
    return count;
  }

  private int perform(Vm vm, int id) {
    try {
      return switch (id) {
        case CLOSE, FILE_CLOSE -> {
          if (vm.argumentCount() == 0) {
            vm.push(id == CLOSE ? defaultFile(vm, DEFAULT_OUTPUT) : NIL);
          }
          yield close(vm);
        }
        case FLUSH -> flush(vm, defaultStream(vm, DEFAULT_OUTPUT));
        case INPUT -> chooseDefault(vm, DEFAULT_INPUT, "r");
        case LINES -> lines(vm);
        case OPEN, POPEN -> openFile(vm, id == POPEN);
        case OUTPUT -> chooseDefault(vm, DEFAULT_OUTPUT, "w");
        case READ -> FileInput.read(vm, defaultStream(vm, DEFAULT_INPUT), 1);
        case TMPFILE -> ResultPusher.value(vm, pushFile(vm, host.openTemporary()));
        case TYPE -> type(vm);
        case WRITE -> write(vm, defaultStream(vm, DEFAULT_OUTPUT), 1);
        case FILE_FLUSH -> flush(vm, openStream(vm));
        case FILE_LINES -> iterator(vm, false);
        case FILE_READ -> FileInput.read(vm, openStream(vm), 2);
        case FILE_SEEK -> seek(vm);
        case FILE_SETVBUF -> setBuffering(vm);
        case FILE_WRITE -> write(vm, openStream(vm), 2);
        case FILE_GC -> stream(vm).isClosed() ? 0 : close(vm);
        case FILE_TOSTRING -> describe(vm);
        case NEXT_LINE -> nextLine(vm);
        case CLOSE_FILE -> closeStream(vm);
        case REFUSE_TO_CLOSE -> refuseToClose(vm);
        default -> throw unknown(id);
      };
    } catch (SystemException e) {
      ResultPusher.raiseIfOfHost(vm, host, e);
      return ResultPusher.failure(vm, null, e);
    }
  }

  /** The stream of the first argument, which must be a file. */
  static Stream stream(Vm vm) {
    Stream stream = streamOf(vm, vm.argument(1));
    if (stream == null) {
      throw Faults.wrongArgumentType(vm, 1, METATABLE);
    }
    return stream;
  }

  private static @Nullable Stream streamOf(Vm vm, long value) {
    return Values.isUserdata(value) && Userdata.payload(vm.heap, value) instanceof Stream stream
        ? stream
        : null;
  }

  private static Stream openStream(Vm vm) {
    Stream stream = stream(vm);
    if (stream.isClosed()) {
      throw vm.error("attempt to use a closed file");
    }
    return stream;
  }

  private static long defaultFile(Vm vm, int which) {
    return Tables.getIndex(vm.heap, Closures.environment(vm.heap, vm.callee()), which);
  }

  private static Stream defaultStream(Vm vm, int which) {
    Stream stream = streamOf(vm, defaultFile(vm, which));
    if (stream == null || stream.isClosed()) {
      throw vm.error(
          "standard " + (which == DEFAULT_INPUT ? "input" : "output") + " file is closed");
    }
    return stream;
  }

  private static long pushFile(Vm vm, Stream stream) {
    return pushFile(vm, stream, Closures.environment(vm.heap, vm.callee()), Stream.MAX_BUFFER);
  }

  private static long pushFile(Vm vm, Stream stream, long environment, int bytes) {
    long metatable = FieldAccess.pushRegistered(vm, METATABLE);
    long file = Userdata.create(vm.heap, stream, bytes, environment);
    Userdata.setMetatable(vm.heap, file, metatable);
    vm.set(vm.top() - 1, file);
    return file;
  }

  private int openFile(Vm vm, boolean isPipe) {
    String name = ArgumentCheck.text(vm, 1);
    String mode = ArgumentCheck.text(vm, 2, "r");
    try {
      pushFile(vm, isPipe ? host.openPipe(name, mode) : host.open(name, mode));
      return 1;
    } catch (SystemException e) {
      return ResultPusher.failure(vm, name, e);
    }
  }

  /** Replaces the first argument, a name, by the open file. */
  private void openArgument(Vm vm, String mode) {
    String name = ArgumentCheck.text(vm, 1);
    try {
      vm.set(vm.base(), pushFile(vm, host.open(name, mode)));
    } catch (SystemException e) {
      throw Faults.badArgument(vm, 1, name + ": " + e.reason());
    }
  }

  private int close(Vm vm) throws SystemException {
    openStream(vm);
    long closer =
        FieldAccess.get(vm, Userdata.environment(vm.heap, vm.argument(1)), NAMES[CLOSE_FILE]);
    boolean refuses = nameOf(REFUSE_TO_CLOSE).equals(nativeName(vm, closer));
    return refuses ? refuseToClose(vm) : closeStream(vm);
  }

  private static int closeStream(Vm vm) throws SystemException {
    openStream(vm).close();
    return ResultPusher.bool(vm, true);
  }

  private static int refuseToClose(Vm vm) {
    return ResultPusher.failure(vm, "cannot close standard file");
  }

  private int chooseDefault(Vm vm, int which, String mode) {
    if (!ArgumentCheck.isAbsent(vm, 1)) {
      if (ArgumentCheck.isText(vm.argument(1))) {
        openArgument(vm, mode);
      }
      openStream(vm);
      Tables.setIndex(vm.heap, Closures.environment(vm.heap, vm.callee()), which, vm.argument(1));
    }
    return ResultPusher.value(vm, defaultFile(vm, which));
  }

  private static int type(Vm vm) {
    Stream stream = streamOf(vm, ArgumentCheck.any(vm, 1));
    return ResultPusher.text(
        vm, stream == null ? null : stream.isClosed() ? "closed file" : "file");
  }

  private static int describe(Vm vm) {
    if (stream(vm).isClosed()) {
      return ResultPusher.text(vm, "file (closed)");
    }
    int start = vm.buffer.size();
    LibraryText.append(vm, "file (");
    LibraryText.appendAddress(vm, vm.argument(1));
    vm.buffer.append(')');
    return ResultPusher.value(vm, vm.buffer.finish(start));
  }

  private int lines(Vm vm) {
    boolean isNamed = !ArgumentCheck.isAbsent(vm, 1);
    if (isNamed) {
      openArgument(vm, "r");
    } else {
      vm.push(defaultFile(vm, DEFAULT_INPUT));
    }
    return iterator(vm, isNamed);
  }

  private int iterator(Vm vm, boolean closesAtEnd) {
    openStream(vm);
    long iterator = vm.newNative(this, NEXT_LINE, 2);
    Closures.setEnvironment(vm.heap, iterator, Closures.environment(vm.heap, vm.callee()));
    Closures.setUpvalue(vm.heap, iterator, 0, vm.argument(1));
    Closures.setUpvalue(vm.heap, iterator, 1, Values.bool(closesAtEnd));
    return ResultPusher.value(vm, iterator);
  }

  private static int nextLine(Vm vm) {
    Stream stream = (Stream) Userdata.payload(vm.heap, kept(vm, 0));
    if (stream.isClosed()) {
      throw vm.error("file is already closed");
    }
    try {
      long line = FileInput.line(vm, stream);
      if (line != NIL) {
        return ResultPusher.value(vm, line);
      }
      if (kept(vm, 1) == Values.TRUE) {
        stream.close();
      }
      return 0;
    } catch (SystemException e) {
      throw vm.error(e.reason());
    }
  }

  private int write(Vm vm, Stream stream, int first) throws SystemException {
    Heap heap = vm.heap;
    for (int position = first; position <= vm.argumentCount(); position++) {
      long value = vm.argument(position);
      if (Values.isNumber(value)) {
        stream.write(digits, 0, NumberText.format(Values.toDouble(value), digits, 0));
      } else {
        int length = Strings.length(heap, ArgumentCheck.string(vm, position));
        vm.charge(length / Bytes.BYTES_PER_STEP);
        stream.write(Strings.bytes(heap, value), Strings.offset(heap, value), length);
      }
    }
    return ResultPusher.bool(vm, true);
  }

  private static int flush(Vm vm, Stream stream) throws SystemException {
    stream.flush();
    return ResultPusher.bool(vm, true);
  }

  private static int seek(Vm vm) throws SystemException {
    Stream stream = openStream(vm);
    int origin = ArgumentCheck.option(vm, 2, "cur", new String[] {"set", "cur", "end"});
    return ResultPusher.number(
        vm, (double) stream.seek(Stream.Origin.values()[origin], ArgumentCheck.wide(vm, 3, 0)));
  }

  private static int setBuffering(Vm vm) throws SystemException {
    Stream stream = openStream(vm);
    int mode = ArgumentCheck.option(vm, 2, null, new String[] {"no", "line", "full"});
    ArgumentCheck.wide(vm, 3, 0);
    stream.setBuffering(Stream.Buffering.values()[mode]);
    return ResultPusher.bool(vm, true);
  }
}
