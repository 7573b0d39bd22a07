package dev.jlua.vm.jit;

import dev.jlua.vm.heap.CompiledCode;
import dev.jlua.vm.heap.Proto;
import org.jspecify.annotations.Nullable;

/**
 * What HotSpot must not inline in the tier's frequent paths. {@link dev.jlua.vm.heap.HeapSlowPaths}
 * says how and why.
 */
@SuppressWarnings({"serial", "ExtendsThrowable"}) // Never made, let alone thrown.
final class TierSlowPaths extends Throwable {
  private TierSlowPaths() {}

  static @Nullable CompiledCode request(
      Jit jit, Proto proto, int position, boolean isCall, int base) {
    return requestApart(jit, proto, position, isCall, base);
  }

  private static @Nullable CompiledCode requestApart(
      Jit jit, Proto proto, int position, boolean isCall, int base) {
    return jit.request(proto, position, isCall, base);
  }
}
