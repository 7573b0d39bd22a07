package dev.jlua.tools.jlua;

import org.jspecify.annotations.Nullable;

/** Where the interactive mode gets its input. */
interface LineSource {
  /**
   * Shows a prompt and reads an entry, without its last newline. Returns null at the end of input.
   *
   * @param continuation the prompt for further lines, if this source lets an entry have several
   */
  @Nullable String read(String prompt, String continuation);

  /** Gives back whatever the source holds, such as the terminal. */
  void close();
}
