package dev.jlua.modules.peg;

import static dev.jlua.vm.heap.value.Values.NIL;

import dev.jlua.vm.interpreter.Vm;
import dev.jlua.vm.text.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers the parts of a {@link PegProgram}, as far as the state's limits allow. */
final class ProgramWriter {
  /** Ends a chain of jumps that wait for their target. Each holds the place of the one before. */
  static final int NO_JUMP = -1;

  private final Vm vm;
  private final Map<SymbolSet, Integer> setOffsets = new HashMap<>();
  private final List<Capture> captures =
      new ArrayList<>(List.of(Capture.GROUP, new Capture(Capture.Type.RETURNED, NIL)));
  private final ByteArrayOutputStream texts = new ByteArrayOutputStream();
  private int[] code = new int[64];
  private int size;

  /** What is on the books for the work in progress. */
  private long charged;

  ProgramWriter(Vm vm) {
    this.vm = vm;
  }

  int size() {
    return size;
  }

  /** Appends words, and returns the place of the last. */
  int emit(int... words) {
    if (size + words.length > code.length) {
      charge(4L * (code.length + words.length));
      code = Arrays.copyOf(code, 2 * code.length + words.length);
    }
    System.arraycopy(words, 0, code, size, words.length);
    size += words.length;
    return size - 1;
  }

  void set(int place, int word) {
    code[place] = word;
  }

  /** Aims a chain of jumps at the next instruction. */
  void land(int chain) {
    aim(chain, size);
  }

  void aim(int chain, int target) {
    for (int place = chain; place != NO_JUMP; ) {
      int earlier = code[place];
      code[place] = target;
      place = earlier;
    }
  }

  int offsetOf(SymbolSet set) {
    Integer offset = setOffsets.get(set);
    if (offset == null) {
      charge(SymbolSet.COUNT + 128);
      offset = SymbolSet.COUNT * setOffsets.size();
      setOffsets.put(set, offset);
    }
    return offset;
  }

  int offsetOf(byte[] text, int from) {
    charge(2L * text.length);
    texts.write(text, from, text.length - from);
    return texts.size() - (text.length - from);
  }

  int numberOf(Capture capture) {
    captures.add(capture);
    return captures.size() - 1;
  }

  /** Books working memory, and counts the work on it as steps. */
  void charge(long bytes) {
    vm.charge((int) Math.min(bytes / Bytes.BYTES_PER_STEP, Integer.MAX_VALUE / 2));
    vm.chargeScratch(bytes);
    charged += bytes;
  }

  /** Takes the working memory off the books. */
  void release() {
    vm.refundScratch(charged);
  }

  PegProgram finish() {
    boolean[] sets = new boolean[SymbolSet.COUNT * setOffsets.size()];
    for (Map.Entry<SymbolSet, Integer> entry : setOffsets.entrySet()) {
      for (int symbol = 0; symbol < SymbolSet.COUNT; symbol++) {
        sets[entry.getValue() + symbol] = entry.getKey().has(symbol);
      }
    }
    return new PegProgram(
        Arrays.copyOf(code, size), sets, texts.toByteArray(), captures.toArray(new Capture[0]));
  }
}
