package dev.jlua.tools.jluac;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Works on a list with all cores, and hands over the results in the list's order. */
final class WorkerPool {
  /** Takes one result, on the calling thread. */
  interface Receiver<R> {
    void accept(R result) throws IOException;
  }

  private WorkerPool() {}

  static <T, R> void run(List<T> items, Function<T, R> work, Receiver<R> receiver)
      throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<CompletableFuture<R>> results = new ArrayList<>();
      for (T item : items) {
        results.add(CompletableFuture.supplyAsync(() -> work.apply(item), pool));
      }
      for (CompletableFuture<R> result : results) {
        receiver.accept(result.join());
      }
    } finally {
      pool.shutdownNow();
    }
  }
}
