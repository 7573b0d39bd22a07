package dev.jlua.build;

/** Ends the build with a message for whoever made the change. It has no stack trace to hide it. */
public final class BuildFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BuildFailure(String message) {
    super(message, null, false, false);
  }
}
