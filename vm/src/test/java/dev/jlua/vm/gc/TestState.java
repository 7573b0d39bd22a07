package dev.jlua.vm.gc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Reclaimer;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.interpreter.Extension;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.Jit;
import dev.jlua.vm.jit.Policy;
import dev.jlua.vm.library.StandardLibraries;
import dev.jlua.vm.library.load.ChunkLoader;
import dev.jlua.vm.library.support.FieldAccess;
import dev.jlua.vm.library.system.Host;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;

/** A state with the standard libraries, whose insides a test may look at. */
final class TestState {
  final Vm vm = new Vm(0);
  final Heap heap = vm.heap;
  final Collector collector = vm.collector;
  private final ChunkLoader loader;

  TestState(Extension... extensions) {
    this(Path.of("").toAbsolutePath(), extensions);
  }

  TestState(Path folder, Extension... extensions) {
    for (Extension extension : extensions) {
      vm.enable(extension);
    }
    OutputStream nowhere = OutputStream.nullOutputStream();
    Host host = new Host(InputStream.nullInputStream(), nowhere, nowhere, Map.of(), folder);
    StandardLibraries libraries = new StandardLibraries(vm, host);
    libraries.openAll();
    loader = libraries.loader();
  }

  /** Has every function that is loaded from now on compiled at its first call. */
  void compileEverything() {
    vm.setTier(new Jit(vm, Policy.AT_ONCE, null));
  }

  /** Runs some code, and returns its error message or null. */
  String attempt(String source) {
    int slot = vm.top();
    boolean succeeded =
        loader.load(source.getBytes(ISO_8859_1), "=test")
            && vm.protectedCall(slot, 0, Vm.NO_HANDLER) == null;
    String error = succeeded ? null : describe(vm.get(slot));
    vm.setTop(slot);
    return error;
  }

  void run(String source) {
    String error = attempt(source);
    if (error != null) {
      throw new AssertionError(error);
    }
  }

  /** Calls a global function with reachable values; its result is not rooted. */
  long call(String name, long... arguments) {
    int slot = vm.top();
    vm.push(Values.NIL);
    for (long argument : arguments) {
      vm.push(argument);
    }
    vm.set(slot, global(name));
    if (vm.protectedCall(slot, 1, Vm.NO_HANDLER) != null) {
      throw new AssertionError(describe(vm.pop()));
    }
    return vm.pop();
  }

  long global(String name) {
    return FieldAccess.get(vm, vm.globals(), name);
  }

  /** Shows the name of each call that the heap makes to the collector; false drops the call. */
  void intercept(Predicate<String> letsThrough) {
    heap.attach(
        (Reclaimer)
            Proxy.newProxyInstance(
                Reclaimer.class.getClassLoader(),
                new Class<?>[] {Reclaimer.class},
                (proxy, method, arguments) -> {
                  try {
                    return letsThrough.test(method.getName())
                        ? method.invoke(collector, arguments)
                        : null;
                  } catch (InvocationTargetException thrown) {
                    throw thrown.getCause();
                  }
                }));
  }

  /** Does the least work that the collector can, and leaves automatic steps off. */
  boolean smallStep() {
    boolean cycleEnded = collector.step(0);
    collector.stop();
    return cycleEnded;
  }

  private String describe(long error) {
    return Values.isString(error) ? Strings.toText(heap, error) : Values.type(error).luaName();
  }
}
