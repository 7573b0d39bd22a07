package dev.jlua.vm.jit.runtime;

import dev.jlua.vm.heap.Heap;
import dev.jlua.vm.heap.Strings;
import dev.jlua.vm.heap.table.HashedFieldAccess;
import dev.jlua.vm.heap.table.LongListAccess;
import dev.jlua.vm.heap.table.SlotAccess;
import dev.jlua.vm.heap.table.Tables;
import dev.jlua.vm.heap.value.Values;
import dev.jlua.vm.hint.Inlined;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.interpreter.operation.Lookups;

/**
 * Raw stores that may make a table grow. Each says whether it has stored, which it does not if a
 * metamethod or an error may be due. Those that <em>try</em> also refuse if they would have to
 * collect. For the others, see {@link CompiledSteps}.
 */
public final class CompiledStores {
  private CompiledStores() {}

  /** Does {@code object[key] = value} for a constant string. */
  static boolean storeField(
      Vm vm,
      int base,
      int frame,
      int site,
      Heap heap,
      long object,
      long key,
      int hash,
      long value) {
    return HashedFieldAccess.store(heap, object, key, hash, value)
        || RuntimeSlowPaths.store(vm, base, frame, site, object, key, value);
  }

  static boolean tryStoreField(Heap heap, long object, long key, int hash, long value) {
    return HashedFieldAccess.store(heap, object, key, hash, value)
        || RuntimeSlowPaths.storeQuietly(heap, object, key, value);
  }

  static boolean storeIndex(
      Vm vm, int base, int frame, int site, Heap heap, long object, long index, long value) {
    return CompiledAccess.storeElement(heap, object, index, value)
        || RuntimeSlowPaths.store(
            vm, base, frame, site, object, Values.number((double) index), value);
  }

  static boolean tryStoreIndex(Heap heap, long object, long index, long value) {
    return CompiledAccess.storeElement(heap, object, index, value)
        || RuntimeSlowPaths.storeQuietly(heap, object, Values.number((double) index), value);
  }

  static boolean store(
      Vm vm, int base, int frame, int site, Heap heap, long object, long key, long value) {
    return storeInPlace(heap, object, key, value)
        || RuntimeSlowPaths.store(vm, base, frame, site, object, key, value);
  }

  static boolean tryStore(Heap heap, long object, long key, long value) {
    return storeInPlace(heap, object, key, value)
        || RuntimeSlowPaths.storeQuietly(heap, object, key, value);
  }

  @Inlined
  private static boolean storeInPlace(Heap heap, long object, long key, long value) {
    return Values.isString(key)
        ? !Values.isLongString(key)
            && HashedFieldAccess.store(heap, object, key, Strings.hash(heap, key), value)
        : Values.isInteger(key)
            && SlotAccess.storeElement(heap, object, (int) Values.toDouble(key), value);
  }

  /** Stores after the end of a list. */
  static boolean append(Vm vm, int base, int frame, int site, Heap heap, long table, long value) {
    int index = Tables.length(heap, table) + 1;
    return SlotAccess.storeElement(heap, table, index, value)
        || RuntimeSlowPaths.store(vm, base, frame, site, table, Values.number(index), value);
  }

  static boolean tryAppend(Heap heap, long table, long value) {
    return tryStoreIndex(heap, table, Tables.length(heap, table) + 1, value);
  }

  static boolean storeQuietly(Heap heap, long object, long key, long value) {
    if (Values.isString(key)) {
      return Lookups.storeInWider(heap, object, key, value);
    }
    return LongListAccess.store(heap, object, key, value)
        || (Values.isInteger(key)
            && SlotAccess.extendWith(heap, object, (int) Values.toDouble(key), value))
        || (Lookups.isRawStore(heap, object, key)
            && SlotAccess.storeWithoutGrowing(heap, object, key, value));
  }

  static boolean storeSlowly(
      Vm vm, int base, int frame, int site, long object, long key, long value) {
    if (Values.isInteger(key)
        ? LongListAccess.store(vm.heap, object, key, value)
            || SlotAccess.extendWith(vm.heap, object, (int) Values.toDouble(key), value)
        : Lookups.storeInWider(vm.heap, object, key, value)) {
      return true;
    }
    if (!Lookups.isRawStore(vm.heap, object, key)) {
      return false;
    }
    Site.publish(vm, base, frame, site);
    Tables.set(vm.heap, object, key, value);
    return true;
  }
}
