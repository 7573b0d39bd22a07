package dev.jlua.tools;

import dev.jlua.Lua;
import dev.jlua.io.WholeFile;
import dev.jlua.tools.report.ReportWriter;
import dev.jlua.vm.tooling.HeapProbe;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * The page that {@code jlua --heap-report} writes, for a state of a Java host. It shows the heap's
 * size over time, the collector's pauses, what holds the memory and which lines allocated it.
 *
 * <pre>{@code
 * HeapReport report = HeapReport.start(lua, "orders");
 * lua.run(script);
 * report.writeTo(Path.of("orders.html"));
 * }</pre>
 *
 * <p>As with any use of a state, both methods throw {@link IllegalStateException} if it is closed,
 * or if another thread is in it.
 */
public final class HeapReport {
  private final HeapProbe heap;
  private final ReportWriter writer;

  private HeapReport(HeapProbe heap, ReportWriter writer) {
    this.heap = heap;
    this.writer = writer;
  }

  /**
   * Records a state from now until it is closed. That slows its scripts down, since it also tracks
   * which line makes each object. Older objects are shown without a line.
   *
   * @param title the heading of the page
   */
  public static HeapReport start(Lua lua, String title) {
    Objects.requireNonNull(title, "title");
    HeapProbe heap = new HeapProbe(lua);
    return new HeapReport(heap, heap.exclusively(() -> new ReportWriter(heap, title)));
  }

  /**
   * Collects all garbage, and writes the run so far as one HTML file, which needs no network. A
   * failure leaves an older file of that name whole. The recording goes on.
   */
  public void writeTo(Path file) throws IOException {
    try {
      heap.exclusively(() -> write(file));
    } catch (UncheckedIOException failure) {
      throw failure.getCause();
    }
  }

  private Path write(Path file) {
    try {
      WholeFile.write(file, writer::writeTo);
      return file;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
