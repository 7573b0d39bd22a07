/** The commands jlua, jluac and jlua-heap, and the heap report for Java hosts. */
module dev.jlua.tools {
  requires com.fasterxml.jackson.core;
  requires dev.jlua.compat;
  requires dev.jlua.compiler;
  requires transitive dev.jlua.vm;
  requires java.logging;
  // For Ctrl-C.
  requires jdk.unsupported;
  requires org.apache.commons.cli;
  // JLine is an automatic module, so this also brings in D3's jar, which has no name to require.
  requires org.jline;
  requires static org.jspecify;

  exports dev.jlua.tools;
}
