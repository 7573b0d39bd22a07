package dev.jlua.suite.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.vm.heap.HeapImage;
import dev.jlua.vm.heap.memory.Page;
import dev.jlua.vm.heap.value.Kind;
import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.jit.Jit;
import dev.jlua.vm.jit.Policy;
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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A field that is added to the heap and not copied would break every sandbox, and only those. */
class HeapCopyTest {
  /** The books start afresh, and the copy has a collector and a state of its own. */
  private static final Set<String> NOT_COPIED =
      Set.of("credit", "ceiling", "collectorDueAt", "peak", "freedBytes", "reclaimer", "isStopDue");

  private static final Pattern NEVER_WRITTEN =
      Pattern.compile("heap\\.(eventNames|eventHashes|segments\\[0]|byteSegments\\[\\d+])");

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Object> borrowed = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<String> differences = new ArrayList<>();

  @Test
  void aCopyEqualsItsModelAndSharesNothingThatChanges() throws IllegalAccessException {
    Vm model = new Vm(42);
    new StandardLibraries(model, Host.ofProcess()).openSandbox();
    model.collector.collect();
    Vm copy = new Vm(model, new HeapImage(model.heap));
    copy.collector.verify();
    borrowedPages(model).forEach(page -> borrowed.add(page.words));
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

  private static List<Page> borrowedPages(Vm model) {
    return Stream.of(Kind.ALL)
        .flatMap(
            kind ->
                Stream.iterate(model.heap.pages.first(kind), Objects::nonNull, page -> page.next))
        .filter(page -> page.isBorrowed)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "newproxy(true)",
        "collectgarbage()",
        "collectgarbage('step')",
        "local t = {} for i = 1, 300 do t[i] = 's' .. i end",
        "for _ in ('a b'):gmatch('%a') do end require('bit')",
        "local n = 0 for i = 1, 3e6 do n = n + math.floor(i / 2) end",
        "pcall(setfenv, print, {}) module('m', package.seeall)"
      })
  void noScriptWritesToThePagesThatItBorrows(String script) {
    Vm model = new Vm(42);
    new StandardLibraries(model, Host.ofProcess()).openSandbox();
    model.collector.collect();
    HeapImage image = new HeapImage(model.heap);
    List<long[]> before = borrowedPages(model).stream().map(page -> page.words.clone()).toList();
    Vm copy = new Vm(model, image);
    copy.setTier(new Jit(copy, Policy.HASTY, null));
    StandardLibraries libraries = new StandardLibraries(copy, Host.ofProcess());
    libraries.adoptSandbox();

    int slot = copy.top();
    assertThat(libraries.loader().load(script.getBytes(UTF_8), "=script")).isTrue();
    copy.call(slot, 0);

    copy.collector.verify();
    assertThat(borrowedPages(model).stream().map(page -> page.words))
        .isNotEmpty()
        .containsExactlyElementsOf(before);
  }

  private void compare(String path, Object model, Object copy) throws IllegalAccessException {
    if (model == null || copy == null || !isOurs(model.getClass())) {
      if (!(model instanceof Throwable) && !Objects.equals(model, copy)) {
        differences.add(path);
      }
    } else if (model == copy) {
      boolean isEmpty =
          borrowed.contains(model)
              || (model.getClass().isArray()
                  ? Array.getLength(model) == 0
                  : path.contains("current["));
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
