package dev.jlua.compiler.syntax;

import dev.jlua.chunk.source.ChunkNames;
import dev.jlua.compiler.codegen.CompileError;
import java.nio.charset.StandardCharsets;

/** Words errors as luac does. Each char of a message is one byte. */
final class ErrorWording {
  private final byte[] source;
  private final byte[] chunkName;

  ErrorWording(byte[] source, byte[] chunkName) {
    this.source = source;
    this.chunkName = chunkName;
  }

  CompileError at(int line, int offset, String message) {
    String name = ChunkNames.shorten(chunkName, ChunkNames.SYNTAX_ROOM);
    return new CompileError(name + ":" + line + ": " + message, offset);
  }

  /** Quotes {@code text} up to any zero byte, since luac's messages are C strings. */
  CompileError near(int line, int offset, String message, String text) {
    int zero = text.indexOf(0);
    return at(
        line, offset, message + " near '" + (zero < 0 ? text : text.substring(0, zero)) + "'");
  }

  CompileError near(int line, LuaToken token, String message) {
    if (token.type == TokenType.OTHER && source[token.start] == 0) {
      return at(line, token.start, message);
    }
    return near(line, token.start, message, spelling(token));
  }

  /** Returns how a kind of token is called in "expected". */
  static String nameOf(int type) {
    if (type == TokenType.EOF || type == TokenType.NAME) {
      return type == TokenType.EOF ? "<eof>" : "<name>";
    }
    return TokenType.SPELLINGS[type];
  }

  static String text(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
  }

  private String spelling(LuaToken token) {
    return switch (token.type) {
      case TokenType.NAME, TokenType.NUMBER -> text(source, token.start, token.end);
      case TokenType.STRING -> decodedString(token);
      case TokenType.OTHER -> {
        int value = source[token.start] & 0xFF;
        yield value < ' ' || value == 0x7F ? "char(" + value + ")" : String.valueOf((char) value);
      }
      default -> nameOf(token.type);
    };
  }

  /** luac shows a string with its delimiters, but with the escapes already replaced. */
  private String decodedString(LuaToken token) {
    int delimiter = 1;
    if (source[token.start] == '[') {
      while (source[token.start + delimiter] == '=') {
        delimiter++;
      }
      delimiter++;
    }
    byte[] contents = token.symbol().bytes();
    return text(source, token.start, token.start + delimiter)
        + text(contents, 0, contents.length)
        + text(source, token.end - delimiter, token.end);
  }
}
