package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;
import dev.jlua.io.ByteStrings;
import org.jspecify.annotations.Nullable;

/** A name or string. A compilation has one symbol for each text, so identity is equality. */
public final class Symbol {
  final Constant constant;
  final int hash;
  final byte[] bytes;

  /** The innermost open function that has this symbol as a constant, and its index there. */
  @Nullable ConstantPool pool;

  int indexInPool;

  /**
   * The scanner's note of the token type that this text has as a word; 0 until it has met it as
   * one.
   */
  public int wordType;

  Symbol(byte[] bytes, int hash) {
    this.constant = Constant.ofString(bytes);
    this.hash = hash;
    this.bytes = bytes;
  }

  /** Returns the text, which must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  /** Returns the text with one char for each byte. */
  public String text() {
    return ByteStrings.of(bytes);
  }
}
