package dev.jlua.suite.embedding;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/** The class path less LuaJ's script engine, which the benchmarks bring and which is "lua" too. */
final class WithoutPeers extends ClassLoader {
  WithoutPeers() {
    super(WithoutPeers.class.getClassLoader());
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    List<URL> found = Collections.list(super.getResources(name));
    found.removeIf(url -> url.toString().contains("luaj-jse"));
    return Collections.enumeration(found);
  }
}
