package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.heap.LuaThread;
import dev.jlua.vm.heap.value.Frames;
import dev.jlua.vm.interpreter.Vm;

/**
 * A place in compiled code, as one constant, since each argument of a helper makes a method longer
 * and HotSpot inlines only short ones.
 *
 * <pre>
 * | position (23) | register (8) |
 * </pre>
 *
 * <p>Each helper says what the register is; most take it as the top.
 */
public final class Site {
  public static final int MAX_POSITION = (1 << 23) - 1;

  public static final int MAX_REGISTER = 0xFF;

  private Site() {}

  public static int of(int position, int register) {
    return position << 8 | register;
  }

  static int position(int site) {
    return site >> 8;
  }

  static int register(int site) {
    return site & MAX_REGISTER;
  }

  /** Tells the running thread where compiled code stands, so that others may look or collect. */
  static LuaThread publish(Vm vm, int base, int frame, int site) {
    LuaThread thread = vm.thread;
    thread.stack[frame] = Frames.word(base, position(site));
    thread.frame = frame;
    thread.top = base + register(site);
    return thread;
  }
}
