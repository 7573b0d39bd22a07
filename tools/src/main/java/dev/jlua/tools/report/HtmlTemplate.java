package dev.jlua.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/** Fills in the template, in which a line of the form {@code {{name}}} stands for a part. */
final class HtmlTemplate {
  private static final String D3 = "META-INF/resources/webjars/d3/7.9.0/";

  private HtmlTemplate() {}

  static void write(Map<String, Object> data, OutputStream out) throws IOException {
    for (String line : own("report.html").lines().toList()) {
      String text = line.startsWith("{{") ? part(line.substring(2, line.length() - 2), data) : line;
      out.write((text + "\n").getBytes(UTF_8));
    }
  }

  private static String part(String name, Map<String, Object> data) throws IOException {
    return switch (name) {
      // Without a "<", nothing can end the script element or open a comment in it.
      case "data" -> JsonText.compact(data).replace("<", "\\u003c");
      case "d3" -> "/* D3\n" + ofD3("LICENSE") + "*/\n" + ofD3("dist/d3.min.js");
      default -> own(name);
    };
  }

  private static String own(String name) throws IOException {
    try (InputStream in = HtmlTemplate.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("jlua-tools.jar lacks " + name);
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static String ofD3(String name) throws IOException {
    try (InputStream in = HtmlTemplate.class.getClassLoader().getResourceAsStream(D3 + name)) {
      if (in == null) {
        throw new IOException(
            "org.webjars.npm:d3:7.9.0 is not on the class path or the module path");
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
