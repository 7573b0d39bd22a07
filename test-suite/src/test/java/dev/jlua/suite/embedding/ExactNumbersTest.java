package dev.jlua.suite.embedding;

import static dev.jlua.suite.embedding.Failing.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jlua.Lua;
import dev.jlua.LuaValues;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactNumbersTest {
  public static class Ledger {
    public long last;

    public String find(long id) {
      return Long.toString(id);
    }

    public String all(List<Long> ids) {
      return ids.toString();
    }

    public String count(int count) {
      return Integer.toString(count);
    }

    public String whole(BigInteger number) {
      return number.toString();
    }

    public String pay(BigDecimal amount) {
      return amount.toString();
    }

    public String either(double amount) {
      return "double";
    }

    public String either(BigDecimal amount) {
      return "BigDecimal";
    }
  }

  private final Ledger ledger = new Ledger();
  private final Lua lua = Lua.builder().allow(Ledger.class).allow(BigInteger.class).build();

  ExactNumbersTest() {
    lua.globals().set("ledger", ledger).set("big", new BigInteger("9007199254740993"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      find('9007199254740993')                | 9007199254740993
      find(' -9223372036854775808 ')          | -9223372036854775808
      find('9223372036854775807')             | 9223372036854775807
      find('0x20000000000001')                | 9007199254740993
      find('0x20000000000001.8p1')            | 18014398509481987
      find('900719925474099.3e1')             | 9007199254740993
      find('12.0')                            | 12
      find(2^60)                              | 1152921504606846976
      find(big)                               | 9007199254740993
      all{'9007199254740993', 2}              | [9007199254740993, 2]
      whole('123456789012345678901234567890') | 123456789012345678901234567890
      whole(2^70)                             | 1180591620717411303424
      whole(big:add(2))                       | 9007199254740995
      pay('0.10000000000000000000000001')     | 0.10000000000000000000000001
      pay('19.90')                            | 19.90
      pay('0x.1')                             | 0.0625
      pay(0.1)                                | 0.1
      pay(3)                                  | 3
      either(0.1)                             | double
      """)
  void digitsArriveExactly(String call, String expected) {
    assertThat(lua.run("return ledger:" + call).string(1)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      find('9223372036854775808')      | number out of range
      find('-9223372036854775809')     | number out of range
      find(2^63)                       | number out of range
      find('9007199254740992.5')       | number has no integer representation
      count('1.00000000000000000001')  | number has no integer representation
      count('1e-400')                  | number has no integer representation
      whole('1.5')                     | number has no integer representation
      whole('1e999999999')             | number out of range
      whole(('9'):rep(1e6))            | number out of range
      pay('inf')                       | number out of range
      pay(1/0)                         | number out of range
      pay('1_000')                     | number expected, got string
      """)
  void whatDoesNotFitIsAnError(String call, String problem) {
    assertThat(failureOf(() -> lua.run("ledger:" + call))).hasMessageEndingWith(problem + ")");
  }

  @Test
  void everyWayToJavaIsExact() {
    long id = 9007199254740993L;
    LuaValues values =
        lua.run(
            """
            local id = '9007199254740993'
            ledger.last = id
            return id, {id}, function() return id end, '1.00000000000000000001'
            """);
    assertThat(ledger.last).isEqualTo(id);
    assertThat(values.get(1, long.class)).isEqualTo(id);
    assertThat(values.get(2, long[].class)).containsExactly(id);
    assertThat(values.table(2).get(1, Long.class)).isEqualTo(id);
    assertThat(values.function(3).as(LongSupplier.class).getAsLong()).isEqualTo(id);
    assertThat(failureOf(() -> values.integer(4))).hasMessageContaining("no integer");
    assertThat(LuaValues.of(Long.MAX_VALUE).get(1, long.class)).isEqualTo(Long.MAX_VALUE);
  }
}
