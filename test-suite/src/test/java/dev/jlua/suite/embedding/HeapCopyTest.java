package dev.jlua.suite.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.vm.heap.HeapImage;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.library.StandardLibraries;
import dev.jlua.vm.library.system.Host;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A field that is added to the heap and not copied would break every sandbox, and only those. */
class HeapCopyTest {
  /** The books start afresh, and the copy has a collector and a state of its own. */
  private static final Set<String> NOT_COPIED =
      Set.of("credit", "ceiling", "collectorDueAt", "peak", "freedBytes", "reclaimer", "isStopDue");

  private static final Pattern NEVER_WRITTEN =
      Pattern.compile("heap\\.(eventNames|eventHashes|segments\\[0]|byteSegments\\[\\d+])");

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<String> differences = new ArrayList<>();

  @Test
  void aCopyEqualsItsModelAndSharesNothingThatChanges() throws IllegalAccessException {
    Vm model = new Vm(42);
    new StandardLibraries(model, Host.ofProcess()).openSandbox();
    model.collector.collect();
    Vm copy = new Vm(model, new HeapImage(model.heap));
    copy.collector.verify();
    compare("heap", model.heap, copy.heap);
    assertThat(differences).isEmpty();
    assertThat(copy.heap.bytesInUse()).isEqualTo(model.heap.bytesInUse());
  }

  @Test
  void aCopyThatReusesTheCellsOfItsLibrariesLeavesOtherCopiesAlone() {
    try (Lua busy = Lua.builder().sandbox().build();
        Lua idle = Lua.builder().sandbox().build()) {
      busy.run(
          "for _, library in ipairs{math, string, os} do for key in pairs(library) do library[key] = nil end end collectgarbage() kept = {} for i = 1, 999 do kept[i] = 'n' .. i end");

      assertThat(
              idle.run(
                      "local all = {} for key in pairs(os) do all[#all + 1] = key end table.sort(all) return table.concat(all, ' ')")
                  .string(1))
          .isEqualTo("clock date difftime time");
    }
  }

  private void compare(String path, Object model, Object copy) throws IllegalAccessException {
    if (model == null || copy == null || !isOurs(model.getClass())) {
      if (!(model instanceof Throwable) && !Objects.equals(model, copy)) {
        differences.add(path);
      }
    } else if (model == copy) {
      boolean isEmpty =
          model.getClass().isArray() ? Array.getLength(model) == 0 : path.contains("current[");
      if (!isEmpty && !NEVER_WRITTEN.matcher(path).matches()) {
        differences.add(path + " is shared");
      }
    } else if (seen.add(model)) {
      compareParts(path, model, copy);
    }
  }

  private void compareParts(String path, Object model, Object copy) throws IllegalAccessException {
    for (int at = 0; model.getClass().isArray() && at < Array.getLength(model); at++) {
      compare(path + "[" + at + "]", Array.get(model, at), Array.get(copy, at));
    }
    List<Field> fields = new ArrayList<>();
    for (Class<?> type = model.getClass(); type != null; type = type.getSuperclass()) {
      fields.addAll(List.of(type.getDeclaredFields()));
    }
    for (Field field : fields) {
      if (!Modifier.isStatic(field.getModifiers()) && !NOT_COPIED.contains(field.getName())) {
        field.setAccessible(true);
        compare(path + "." + field.getName(), field.get(model), field.get(copy));
      }
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.isArray()
        || (type.getName().startsWith("dev.jlua.")
            && !type.isEnum()
            && !Throwable.class.isAssignableFrom(type));
  }
}
