package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.LuaFunction;
import dev.jlua.LuaTable;
import dev.jlua.LuaUserdata;
import dev.jlua.LuaValues;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Every allocation collects here, so a value that the API leaves unrooted is soon lost. */
class ValuesTest {
  private final Lua lua = Lua.builder().gcStress(GcStress.FULL).build();
  private final LuaFunction echo = lua.load("return ...", "echo");

  @AfterEach
  void close() {
    lua.close();
  }

  @Test
  void plainValuesComeBackInTheirNaturalForm() {
    LuaValues values = echo.call(null, true, 1, 2L, 2.5f, "é€😀", 'c', DayOfWeek.MONDAY, null);
    assertThat(values.toList())
        .containsExactly(null, true, 1.0, 2.0, 2.5, "é€😀", "c", "MONDAY", null);
    assertThat(values.get(99)).isNull();
    assertThatThrownBy(() -> values.get(0)).hasMessageContaining("counted from 1");
  }

  @Test
  void textIsUtf8AndOtherBytesStayBytes() {
    byte[] bytes = {0, -1, 65};
    assertThat(lua.load("return #...", "length").call("é€").integer(1)).isEqualTo(5);
    assertThat(echo.call((Object) bytes).get(1)).isEqualTo(bytes);
    assertThat(echo.call("é").get(1, byte[].class)).isEqualTo("é".getBytes(UTF_8));
    assertThat(echo.call("\uFFFD").get(1)).isEqualTo("\uFFFD");
  }

  @Test
  void noNanCanPoseAsAnObject() {
    for (long tag = 0x7FF9; tag <= 0x7FFF; tag++) {
      double forged = Double.longBitsToDouble(tag << 48 | 1L << 32);
      lua.globals().set("list", new double[] {forged}).define("give", args -> forged);
      LuaValues types = lua.load("return type(...), type(list[1]), type(give())", "t").call(forged);
      assertThat(types.toList()).containsOnly("number");
    }
  }

  @Test
  void containersBecomeTablesAndBack() {
    Map<String, Object> data =
        Map.of("name", "x", "sizes", List.of(1.0, 2.0), "more", Map.of("on", true));
    assertThat(echo.call(data).table(1).toMap()).isEqualTo(data);
    assertThat(echo.call((Object) new int[] {3, 4}).table(1).toList()).containsExactly(3.0, 4.0);
    assertThat(lua.run("return {3, 4}").get(1, long[].class)).containsExactly(3, 4);
    assertThat((Object) lua.run("return {'a', 'a'}").get(1, Set.class)).isEqualTo(Set.of("a"));
  }

  @Test
  void aContainerThatHoldsItselfBecomesSuchATable() {
    List<Object> loop = new ArrayList<>();
    loop.add(loop);
    assertThat(lua.load("local t = ... return t[1] == t", "t").call(loop).isTrue(1)).isTrue();
  }

  @Test
  void aScriptCannotMakeACopyEndlessOrHuge() {
    LuaTable loop = lua.run("local t = {} t[1] = t return t").table(1);
    assertThat(failureOf(loop::toList)).hasMessageContaining("contains itself");
    LuaTable deep = lua.run("local t = {} for i = 1, 300 do t = {t} end return t").table(1);
    assertThat(failureOf(deep::toList)).hasMessageContaining("nest more than 200");
    LuaTable doubled = lua.run("local t = {} for i = 1, 100 do t = {t, t} end return t").table(1);
    List<Object> halves = doubled.toList();
    assertThat(halves.get(0) == halves.get(1)).isTrue();
    String sparse = "local t = {} for i = 29, 0, -1 do t[2^i] = i end return t";
    assertThat(failureOf(lua.run(sparse).table(1)::toList)).hasMessageContaining("too sparse");
  }

  @Test
  void aNumberMustFitTheTypeThatIsAskedFor() {
    LuaValues values = echo.call(1.5, 3e10, "0x10", 7, "FRIDAY");
    assertThat(failureOf(() -> values.integer(1)))
        .hasMessage("bad result #1 (number has no integer representation)");
    assertThat(failureOf(() -> values.integer(2)))
        .hasMessage("bad result #2 (number out of range)");
    assertThat(failureOf(() -> values.table(6)))
        .hasMessage("bad result #6 (table expected, got no value)");
    assertThat(values.get(2, long.class)).isEqualTo(30_000_000_000L);
    assertThat(values.integer(3)).isEqualTo(16);
    assertThat(values.string(4)).isEqualTo("7");
    assertThat(values.get(5, DayOfWeek.class)).isEqualTo(DayOfWeek.FRIDAY);
  }

  @Test
  void onlyGetAndSetHeedMetamethods() {
    LuaTable table =
        lua.run(
                """
                return setmetatable({}, {
                  __index = function(t, k) return k .. '?' end,
                  __newindex = function(t, k, v) rawset(t, k, v * 2) end})
                """)
            .table(1);
    assertThat(table.get("x")).isEqualTo("x?");
    assertThat(table.rawGet("x")).isNull();
    assertThat(table.set("a", 2).rawSet(1, 2).toMap()).isEqualTo(Map.of("a", 4.0, 1.0, 2.0));
    assertThat(table.keys()).containsExactlyInAnyOrder("a", 1.0);
    assertThat(table.length()).isEqualTo(1);
    assertThat(table.setMetatable(null).metatable()).isNull();
    assertThat(failureOf(() -> table.set(Double.NaN, 1))).hasMessage("table index is NaN");
  }

  @Test
  void entriesAreOneLevelOfATable() {
    LuaValues values = lua.run("local t, s = {}, ('x'):rep(99) return {s, s, [t] = t}, t");
    Map<Object, Object> entries = values.table(1).entries();
    assertThat(entries).hasSize(3).containsEntry(values.get(2), values.get(2));
    assertThat(entries.get(1.0)).isEqualTo("x".repeat(99)).isSameAs(entries.get(2.0));
  }

  @Test
  void aTableImplementsAnInterfaceWithItsMethods() {
    LuaTable table = lua.run("return {n = 3, length = function(self) return self.n end}").table(1);
    CharSequence text = table.as(CharSequence.class);
    assertThat(text.length()).isEqualTo(3);
    assertThat(failureOf(() -> text.charAt(0)))
        .hasMessage("attempt to call method 'charAt' (a nil value)");
    assertThatThrownBy(() -> table.as(String.class)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aUserdataHasItsPayloadAndItsMetatable() {
    List<Object> finalized = new ArrayList<>();
    LuaTable metatable =
        lua.newTable()
            .define("__len", args -> args.get(1, StringBuilder.class).length())
            .define("__gc", args -> finalized.add(args.get(1, StringBuilder.class).toString()));
    lua.globals().set("text", lua.newUserdata(new StringBuilder("abc"), metatable));
    assertThat(lua.run("return #text").integer(1)).isEqualTo(3);
    assertThat(((LuaUserdata) lua.run("return io.stdout").get(1)).payload()).isNull();
    lua.close();
    assertThat(finalized).containsExactly("abc");
  }
}
