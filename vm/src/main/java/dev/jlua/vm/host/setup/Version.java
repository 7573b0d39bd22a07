package dev.jlua.vm.host.setup;

/** The release of jlua. */
public final class Version {
  public static final String NUMBER = "0.1.0";

  private Version() {}
}
