package dev.jlua.compiler.syntax;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** An operator or delimiter of the grammar, in a chain of those that start with the same byte. */
final class Punctuation {
  private static final @Nullable Punctuation[] CHAINS = chains();

  final int type;
  final byte[] text;

  /** The next to try. It is never longer, so the first that matches is the longest. */
  final @Nullable Punctuation shorter;

  private Punctuation(int type, byte[] text, @Nullable Punctuation shorter) {
    this.type = type;
    this.text = text;
    this.shorter = shorter;
  }

  static @Nullable Punctuation longestStartingWith(int first) {
    return CHAINS[first];
  }

  private static @Nullable Punctuation[] chains() {
    @Nullable Punctuation[] chains = new Punctuation[256];
    for (int type = 0; type < TokenType.SPELLINGS.length; type++) {
      byte[] text = TokenType.SPELLINGS[type].getBytes(StandardCharsets.ISO_8859_1);
      if (text.length > 0 && !Scanner.isLetter(text[0])) {
        chains[text[0] & 0xFF] = insert(type, text, chains[text[0] & 0xFF]);
      }
    }
    return chains;
  }

  private static Punctuation insert(int type, byte[] text, @Nullable Punctuation chain) {
    return chain == null || chain.text.length <= text.length
        ? new Punctuation(type, text, chain)
        : new Punctuation(chain.type, chain.text, insert(type, text, chain.shorter));
  }
}
