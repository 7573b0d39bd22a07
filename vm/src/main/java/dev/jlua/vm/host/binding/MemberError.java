package dev.jlua.vm.host.binding;

/** A script has used a member wrongly. */
public final class MemberError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The number of the argument to blame, or 0. */
  private final int argument;

  MemberError(String problem) {
    this(0, problem);
  }

  MemberError(int argument, String problem) {
    super(problem, null, false, false);
    this.argument = argument;
  }

  public int argument() {
    return argument;
  }
}
