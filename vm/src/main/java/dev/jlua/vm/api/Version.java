package dev.jlua.vm.api;

/** The release of jlua. */
public final class Version {
  public static final String NUMBER = "0.1.0";

  private Version() {}
}
