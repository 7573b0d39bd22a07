package dev.jlua.tools.jlua;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Ctrl-C. While Lua code runs, the first one raises an error in it; any other ends the process.
 *
 * <p>Java's only means, {@code sun.misc.Signal}, is optional and so is reached by reflection. That
 * takes longer than a short script runs, so a background thread does it after a moment's wait.
 */
final class InterruptHandler extends Thread implements InvocationHandler {
  private static final int INTERRUPTED_STATUS = 130;
  private static final int WAIT_MILLISECONDS = 40;

  private final AtomicReference<@Nullable Runnable> action = new AtomicReference<>();

  InterruptHandler() {
    super("jlua signal set-up");
    setDaemon(true);
  }

  /** Sets what the next Ctrl-C does, on another thread. Null lets it end the process. */
  void onNext(@Nullable Runnable next) {
    action.set(next);
  }

  /** Acts on a Ctrl-C. */
  void deliver() {
    Runnable next = action.getAndSet(null);
    if (next == null) {
      System.exit(INTERRUPTED_STATUS);
    } else {
      next.run();
    }
  }

  @Override
  public void run() {
    try {
      Thread.sleep(WAIT_MILLISECONDS);
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(handler.getClassLoader(), new Class<?>[] {handler}, this);
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance("INT"), proxy);
    } catch (ReflectiveOperationException | InterruptedException e) {
      // On such a JVM, Ctrl-C simply ends the process.
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
      throws ReflectiveOperationException {
    if (method.getDeclaringClass() == Object.class) {
      return method.invoke(this, arguments);
    }
    deliver();
    return null;
  }
}
