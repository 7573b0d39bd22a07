package dev.jlua.vm.host.convert;

/** A value does not fit. The catcher knows whether it was an argument, a result or a field. */
public final class Mismatch extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Mismatch(String problem) {
    super(problem, null, false, false);
  }

  /** Returns what is wrong, in Lua's wording. */
  public String problem(boolean wasAbsent) {
    String problem = String.valueOf(getMessage());
    return wasAbsent ? problem.replace("got nil", "got no value") : problem;
  }
}
