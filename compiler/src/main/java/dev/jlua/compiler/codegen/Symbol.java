package dev.jlua.compiler.codegen;

import dev.jlua.chunk.Constant;
import org.jspecify.annotations.Nullable;

/** A name or string. A compilation has one symbol for each text, so identity is equality. */
public final class Symbol {
  final Constant constant;
  final int hash;
  final byte[] bytes;

  /** The innermost open function that has this symbol as a constant, and its index there. */
  @Nullable ConstantPool pool;

  int indexInPool;

  private int keyword;

  Symbol(byte[] bytes, int hash) {
    this.constant = Constant.ofString(bytes);
    this.hash = hash;
    this.bytes = bytes;
  }

  /** Returns the text, which must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  /** Returns the token type of a reserved word, or 0. */
  public int keyword() {
    return keyword;
  }

  public void reserve(int tokenType) {
    keyword = tokenType;
  }
}
