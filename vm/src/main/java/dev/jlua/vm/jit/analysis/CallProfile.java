package dev.jlua.vm.jit.analysis;

import dev.jlua.vm.code.FunctionCode;
import dev.jlua.vm.jit.runtime.CallCounts;
import java.util.HashMap;
import java.util.Map;

/** Which functions a function's instructions have called from compiled code, in any state. */
public final class CallProfile {
  /** How often the function itself has been called while its code was counting. */
  public final CallCounts entries = new CallCounts();

  private final Map<Integer, CallCounts> byInstruction = new HashMap<>();

  private CallProfile() {}

  static CallProfile of(FunctionCode code) {
    synchronized (code) {
      CallProfile profile = code.callProfile instanceof CallProfile made ? made : new CallProfile();
      code.callProfile = profile;
      return profile;
    }
  }

  public synchronized CallCounts at(int pc) {
    CallCounts counts = byInstruction.get(pc);
    if (counts == null) {
      counts = new CallCounts();
      byInstruction.put(pc, counts);
    }
    return counts;
  }

  public synchronized int totalAt(int pc) {
    CallCounts counts = byInstruction.get(pc);
    return counts == null ? 0 : counts.total();
  }
}
