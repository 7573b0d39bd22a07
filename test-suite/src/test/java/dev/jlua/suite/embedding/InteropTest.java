package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaBuilder.GcStress;
import dev.jlua.LuaFunction;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InteropTest {
  public record Point(int x, int y) {
    public Point plus(Point other) {
      return new Point(x + other.x, y + other.y);
    }
  }

  public static class Shop {
    public static final int LIMIT = 3;
    public int stock;
    public final String name = "shop";

    public String pick(int number) {
      return "int";
    }

    public String pick(double number) {
      return "double";
    }

    public String pick(String text) {
      return "String";
    }

    public String pick(List<Integer> numbers) {
      return "List " + numbers;
    }

    public String pick(Point first, Point second) {
      return "Points";
    }

    public String join(String separator, int... numbers) {
      return separator + Arrays.toString(numbers);
    }

    public List<String> filter(List<String> words, Predicate<String> test) {
      return words.stream().filter(test).toList();
    }

    public int twice(Function<Integer, Integer> step) {
      return step.andThen(step).apply(1);
    }

    public Object leak() {
      return getClass().getClassLoader();
    }

    public Class<?> type() {
      return Runtime.class;
    }

    public void fail() throws IOException {
      throw new IOException("closed");
    }
  }

  private final Shop shop = new Shop();
  private final Lua lua = open(Lua.builder().allow(Shop.class).allow(Point.class));

  private Lua open(LuaBuilder builder) {
    Lua opened = builder.gcStress(GcStress.STEP).build();
    opened.globals().set("shop", shop).set("Shop", Shop.class).set("Point", Point.class);
    return opened;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      shop:pick(1)                                   | int
      shop:pick(1.5)                                 | double
      shop:pick('1')                                 | String
      shop:pick{1, 2}                                | List [1, 2]
      shop:pick(Point.new(1, 2), Point.new(3, 4))    | Points
      shop:join('-')                                 | -[]
      shop:join('-', 1, 2)                           | -[1, 2]
      shop:join('-', {1, 2})                         | -[1, 2]
      shop:filter({'a', 'bb'}, function(w) return w:match('bb') end)[1] | bb
      shop:twice(function(n) return n * 3 end)       | 9
      Shop.LIMIT .. shop.name .. Shop.new().stock    | 3shop0
      Point.new(1, 2):plus(Point.new(3, 4)).y        | 6
      tostring(Point.new(1, 2))                      | Point[x=1, y=2]
      """)
  void allowedMembersWork(String expression, String expected) {
    assertThat(lua.run("return " + expression).string(1)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      shop:pick(true)                  | no overload of Shop.pick takes (boolean)
      shop:join('-', 1, {})            | bad argument #3 to 'join' (number expected, got table)
      shop.join('-')                   | bad argument #1 to 'join' (Shop expected, got string)
      shop.stock = 'many'              | bad value for field 'stock' (number expected, got string)
      shop.name = 'x'                  | member 'name' of Shop is read-only
      Point.new(1, 2).x = 3            | member 'x' of Point is read-only
      shop:fail()                      | java.io.IOException: closed
      shop:getClass()                  | Shop has no allowed member 'getClass'
      shop:wait()                      | Shop has no allowed member 'wait'
      Shop:forName('java.lang.System') | Shop has no allowed member 'forName'
      shop:type().getRuntime()         | Class has no allowed member 'getRuntime'
      shop:leak():loadClass('x')       | has no allowed member 'loadClass'
      """)
  void misuseIsAClearError(String statement, String message) {
    assertThat(failureOf(() -> lua.run(statement, "a.lua")))
        .hasMessageStartingWith("a.lua:1: ")
        .hasMessageEndingWith(message);
  }

  @Test
  void anObjectKeepsItsIdentityAndItsFields() {
    lua.globals().set("again", shop);
    assertThat(lua.run("shop.stock = 5 return ({[shop] = shop})[again]").get(1)).isSameAs(shop);
    assertThat(shop.stock).isEqualTo(5);
  }

  @Test
  void nothingIsReachableByDefault() {
    Lua closed = open(Lua.builder());
    for (String use :
        List.of("return shop.stock", "shop.stock = 1", "shop:pick(1)", "Shop.new()")) {
      assertThat(failureOf(() -> closed.run(use))).hasMessageContaining("no allowed member");
    }
    assertThat(closed.run("return tostring(shop)").string(1)).startsWith("userdata: ");
  }

  @Test
  void onlyTheNamedMembersAreAllowed() {
    Lua some = open(Lua.builder().allow(Shop.class, "stock").allow(List.class, "size", "add"));
    List<Object> list = new ArrayList<>();
    some.globals().set("list", list);
    assertThat(some.run("list:add('x') return shop.stock + list:size()").integer(1)).isEqualTo(1);
    assertThat(list).containsExactly("x");
    assertThat(failureOf(() -> some.run("list:clear()"))).hasMessageContaining("no allowed member");
    assertThat(failureOf(() -> some.run("Shop.new()"))).hasMessageContaining("no allowed member");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lua.builder().allow(Shop.class, "stok"))
        .withMessageContaining("'stok'");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        Class.class,
        Object.class,
        Method.class,
        URLClassLoader.class,
        MethodHandles.class
      })
  void reflectionCannotBeAllowed(Class<?> type) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lua.builder().allow(type))
        .withMessageContaining("reflection");
  }

  @Test
  void aLuaFunctionIsAFunctionalInterface() {
    LuaFunction subtract = lua.load("local a, b = ... return a - b", "subtract");
    assertThat(subtract.as(IntBinaryOperator.class).applyAsInt(5, 3)).isEqualTo(2);
    assertThatIllegalArgumentException().isThrownBy(() -> subtract.as(List.class));
  }
}
