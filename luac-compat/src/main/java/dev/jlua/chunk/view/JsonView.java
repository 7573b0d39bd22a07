package dev.jlua.chunk.view;

import dev.jlua.chunk.Constant;
import dev.jlua.chunk.Instruction;
import dev.jlua.chunk.LocalVariable;
import dev.jlua.chunk.Opcode;
import dev.jlua.chunk.Prototype;
import dev.jlua.chunk.format.ChunkFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;

/** A chunk as one line of JSON, in ASCII. docs/jluac.md lists the fields. */
public final class JsonView {
  private final Appendable out;

  /** Whether the next member or element is the first of its object or array. */
  private boolean first = true;

  private JsonView(Appendable out) {
    this.out = out;
  }

  public static void write(Prototype main, ChunkFormat format, Appendable out) throws IOException {
    JsonView json = new JsonView(out);
    json.open('{').member("version", "\"5.1\"").key("format").open('{');
    json.member("target", string(format.target()))
        .member("littleEndian", format.littleEndian())
        .member("intSize", format.intSize())
        .member("sizeTSize", format.sizeTypeSize())
        .member("number", string(format.numberType().label()))
        .member("lnumIntegerSize", format.lnumIntegerSize());
    json.close('}').key("main").function(NamedFunction.main(main));
    out.append("}\n");
  }

  private void function(NamedFunction named) throws IOException {
    Prototype function = named.function();
    open('{')
        .member("path", string(named.path()))
        .member("source", function.source() == null ? "null" : string(function.source()))
        .member("lineDefined", function.lineDefined())
        .member("lastLineDefined", function.lastLineDefined())
        .member("parameters", function.parameterCount())
        .member("varargFlags", function.varargFlags())
        .member("registers", function.maxStackSize())
        .member("upvalueCount", function.upvalueCount());
    key("instructions").open('[');
    PlainForm.describe(named, step -> instruction(function, step));
    close(']').key("constants").open('[');
    for (Constant constant : function.constants()) {
      constant(constant);
    }
    close(']').key("locals").open('[');
    for (LocalVariable local : function.locals()) {
      open('{')
          .member("name", string(local.name()))
          .member("startPc", local.startPc() + 1)
          .member("endPc", local.endPc() + 1)
          .close('}');
    }
    close(']').key("upvalues").open('[');
    for (byte[] name : function.upvalueNames()) {
      value(string(name));
    }
    close(']').key("functions").open('[');
    for (int index = 0; index < function.children().length; index++) {
      function(named.child(index));
    }
    close(']').close('}');
  }

  private void instruction(Prototype function, PlainForm.Step step) throws IOException {
    int instruction = step.instruction();
    Opcode opcode = Opcode.of(instruction);
    int line = function.lineAt(step.pc());
    open('{')
        .member("pc", step.pc() + 1)
        .member("line", line == 0 ? "null" : line)
        .member("op", string(opcode.name()))
        .member("a", Instruction.a(instruction));
    switch (opcode.layout()) {
      case ABC -> member("b", Instruction.b(instruction)).member("c", Instruction.c(instruction));
      case ABX -> member("bx", Instruction.bx(instruction));
      case ASBX -> member("sbx", Instruction.sbx(instruction));
    }
    if (function.jumpTargetAt(step.pc()) != Prototype.NO_TARGET) {
      member("target", function.jumpTargetAt(step.pc()) + 1);
    }
    if (Instruction.hasCountWord(instruction)) {
      member("batch", function.code()[step.pc() + 1]);
    }
    member("text", string(step.meaning().strip())).close('}');
  }

  private void constant(Constant constant) throws IOException {
    open('{').member("type", string(constant.kind().name().toLowerCase(Locale.ROOT)));
    String value =
        switch (constant.kind()) {
          case NIL -> "null";
          case STRING -> string(constant.bytes());
          default ->
              Double.isFinite(constant.number())
                  ? Text.exact(constant)
                  : string(Text.exact(constant));
        };
    member("value", value);
    byte[] bytes = constant.bytes();
    if (!Arrays.equals(bytes, utf8(bytes).getBytes(StandardCharsets.UTF_8))) {
      member("hex", string(HexFormat.of().formatHex(bytes)));
    }
    close('}');
  }

  private JsonView member(String name, Object value) throws IOException {
    return key(name).value(value);
  }

  private JsonView key(String name) throws IOException {
    value(string(name) + ":");
    first = true;
    return this;
  }

  private JsonView value(Object value) throws IOException {
    out.append(first ? "" : ",").append(value.toString());
    first = false;
    return this;
  }

  private JsonView open(char bracket) throws IOException {
    value(bracket);
    first = true;
    return this;
  }

  private JsonView close(char bracket) throws IOException {
    out.append(bracket);
    first = false;
    return this;
  }

  private static String utf8(byte[] bytes) {
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private static String string(byte[] bytes) {
    return string(utf8(bytes));
  }

  private static String string(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < ' ' || next > '~') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        quoted.append(next == '"' || next == '\\' ? "\\" : "").append(next);
      }
    }
    return quoted.append('"').toString();
  }
}
