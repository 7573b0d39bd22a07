package dev.jlua.chunk.verify;

import static dev.jlua.chunk.Assembler.function;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Prototype;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MOVE 7 7; SELF 6 7 257; LOADNIL 0 7; GETUPVAL 0 0",
        "CALL 0 8 9; VARARG 0 9; SETLIST 0 7 1; CONCAT 0 6 7",
        "VARARG 2 0; CALL 1 0 0; TAILCALL 0 0 0; RETURN 0 0",
        "FORPREP 4 0; FORLOOP 4 -1; TFORLOOP 2 0 3; JMP 0 -2",
        "SETLIST 0 1 0; 63",
        "CLOSURE 0 0; MOVE 0 3; CALL 4 1 1; CLOSE 3; CALL 0 1 1"
      })
  void codeAtTheEdgeOfEachRulePasses(String code) {
    assertThat(Verifier.findings(function(code + "; RETURN 0 1"), 10)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          38                                         | there is no opcode 38
          MOVE 0 8                                   | MOVE uses register 8, but the function has 8
          SELF 7 0 0                                 | uses register 8
          ADD 0 0 8                                  | uses register 8
          LOADNIL 3 2                                | empty range
          CALL 0 9 1                                 | uses register 8
          CALL 0 1 10                                | uses register 8
          RETURN 0 10                                | uses register 8
          VARARG 0 10                                | uses register 8
          SETLIST 0 8 1                              | uses register 8
          FORLOOP 5 0                                | uses register 8
          TFORLOOP 3 0 1; JMP 0 0                    | uses register 8
          TFORLOOP 0 0 0; JMP 0 0                    | no loop variable
          CONCAT 0 1 1                               | at least two values
          LOADK 0 2                                  | uses constant 2
          SETTABLE 0 258 0                           | uses constant 2
          GETGLOBAL 0 1                              | no string
          SETUPVAL 0 1                               | uses upvalue 1
          CLOSURE 0 1                                | uses function 1
          CLOSURE 0 0; LOADK 0 0                     | MOVE or GETUPVAL for each upvalue
          CLOSURE 0 0; MOVE 0 8                      | uses register 8
          CLOSURE 0 0; GETUPVAL 0 1                  | uses upvalue 1
          EQ 2 0 0; JMP 0 0                          | neither 0 nor 1
          TEST 0 0 1; MOVE 0 0                       | not followed by a JMP
          JMP 0 1                                    | jumps to 3, outside the code
          JMP 0 -2                                   | jumps to 0, outside the code
          LOADBOOL 0 0 1                             | outside the code
          JMP 0 1; EQ 0 0 0; JMP 0 0                 | into a group
          JMP 0 1; SETLIST 0 1 0; 600                | into a group
          JMP 0 1; CLOSURE 0 0; MOVE 0 0             | into a group
          JMP 0 1; VARARG 1 0; CALL 0 0 1            | into a group
          LOADBOOL 0 0 1; VARARG 1 0; CALL 0 0 1     | into a group
          FORPREP 0 0; FORLOOP 1 -1                  | does not jump to its FORLOOP
          SETLIST 0 1 0; -1                          | no valid count word
          SETLIST 0 1 0                              | does not end in RETURN
          CALL 0 1 0                                 | leaves values that nothing takes
          CALL 0 0 1                                 | that nothing left
          SETLIST 0 1 0; 28; RETURN 0 0              | that nothing left
          VARARG 1 0; CALL 1 0 1                     | starts above the values
          VARARG 1 0; RETURN 2 0                     | starts above the values
          TAILCALL 1 1 0; CALL 0 0 1                 | not followed by the RETURN of its results
          CLOSURE 0 0; MOVE 0 1; CALL 0 2 1          | CALL takes over register 1
          CLOSURE 0 0; MOVE 0 2; CONCAT 0 1 2        | CONCAT takes over register 2
          CALL 0 1 1; CLOSURE 0 0; MOVE 0 5; JMP 0 -4 | CALL takes over register 5
          CLOSURE 0 0; MOVE 0 1; TEST 0; JMP 0 1; CLOSE 0; FORLOOP 0 0 | FORLOOP takes over register 1
          """)
  void eachFaultIsFoundAndPlaced(String code, String problem) {
    assertThatThrownBy(() -> Verifier.verify(function(code + "; RETURN 0 1")))
        .hasMessageStartingWith("bad code in precompiled chunk: function main")
        .hasMessageContaining(problem);
  }

  @ParameterizedTest
  @CsvSource({
    "0, has no '...'",
    "7, has no '...'",
    "1, vararg flags",
    "6, vararg flags",
    "10, vararg flags"
  })
  void varargNeedsTheRightFlags(int flags, String problem) {
    assertThatThrownBy(
            () -> Verifier.verify(function("VARARG 0 2; RETURN 0 1", flags, new Prototype[0])))
        .hasMessageContaining(problem);
  }

  @Test
  void aFaultInAChildIsNamedByItsPath() {
    Prototype[] children = {function("RETURN 0 1"), function("MOVE 0 0; MOVE 9 0; RETURN 0 1")};
    assertThatThrownBy(() -> Verifier.verify(function("RETURN 0 1", 0, children)))
        .hasMessageContaining("function main/2, instruction 2: MOVE uses register 9");
  }

  @Test
  void fieldsAndDebugInformationMustFitTheCode() {
    LocalVariable[] locals = new LocalVariable[252];
    Arrays.fill(locals, new LocalVariable(new byte[0], 0, 1));
    Prototype good = function("RETURN 0 1");
    Prototype bad =
        new Prototype(
            null,
            0,
            0,
            2,
            255,
            0,
            251,
            good.code(),
            good.constants(),
            good.children(),
            new int[2],
            locals,
            good.upvalueNames());
    assertThat(Verifier.findings(bad, 10))
        .extracting(Verifier.Finding::problem)
        .containsExactly(
            "it has 251 registers, but the limit is 250",
            "it has more parameters than its 251 registers",
            "it has 2 line numbers for 1 instructions",
            "it has 1 names for 2 upvalues",
            "more locals are live than there are registers");
  }
}
