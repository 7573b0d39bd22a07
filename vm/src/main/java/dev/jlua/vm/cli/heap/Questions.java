package dev.jlua.vm.cli.heap;

import static dev.jlua.vm.cli.heap.Column.number;
import static dev.jlua.vm.cli.heap.Column.text;

import dev.jlua.vm.inspect.analysis.Baseline;
import dev.jlua.vm.inspect.analysis.Growth;
import dev.jlua.vm.inspect.analysis.Retainers;
import dev.jlua.vm.inspect.analysis.Retention;
import dev.jlua.vm.inspect.analysis.Retention.Holder;
import dev.jlua.vm.inspect.analysis.Totals;
import dev.jlua.vm.inspect.format.Progress;
import dev.jlua.vm.inspect.format.Snapshot;
import java.util.List;
import java.util.function.LongFunction;

/** Lays out the answer to each of the four questions. The JSON keys are promised to users. */
final class Questions {
  private final Answer answer;
  private final int limit;
  private final Progress progress;

  Questions(Answer answer, int limit, Progress progress) {
    this.answer = answer;
    this.limit = limit;
    this.progress = progress;
  }

  void summary(Snapshot snapshot) {
    Totals totals = sayTotals(snapshot);
    tabulate(totals, Numbers::bytes, Numbers::count);
    if (!snapshot.hasLines()) {
      answer.say("To see which lines made the objects, run jlua with --track-allocations.");
    }
  }

  void top(Snapshot snapshot, boolean showsAll) {
    Totals totals = sayTotals(snapshot);
    Retention retention = new Retention(snapshot, progress);
    List<Holder> holders = showsAll ? retention.biggest(limit) : retention.biggestGatherers(limit);
    tabulate("holders", holders, totals.bytes());
  }

  void why(Snapshot snapshot, int node) {
    Retention retention = new Retention(snapshot, progress);
    Holder holder = retention.describe(node);
    for (Column<Holder> column : holderColumns(0)) {
      if (!column.key().isEmpty()) {
        answer.fact(column.key(), column.value().apply(holder));
      }
    }
    answer.say(
        ("@" + holder.id() + " " + holder.what() + ", " + Numbers.bytes(holder.size()))
            + (holder.madeAt().isEmpty() ? "" : ", made at " + holder.madeAt())
            + (", retains " + Numbers.bytes(holder.retainedBytes()))
            + (" in " + Numbers.objects(holder.retainedObjects())));
    progress.advance("finding paths", 1, 2);
    Retainers retainers = new Retainers(snapshot, node, limit);
    List<String> paths = retainers.strongPaths();
    int count = retainers.strongPathCount();
    String part = " (the shortest " + paths.size() + " of " + Numbers.count(count) + " paths)";
    answer.fact("pathCount", count);
    answer.list("paths", "Kept alive by" + (count > paths.size() ? part : "") + ":", paths);
    answer.list("weakPaths", "Weak references, which keep nothing alive:", retainers.weakPaths());
    List<Holder> held =
        retention.biggestChildren(node, limit).stream().map(retention::describe).toList();
    if (!held.isEmpty()) {
      answer.say("The biggest objects that it holds:");
    }
    tabulate("holds", held, holder.retainedBytes());
  }

  /** Returns by how many bytes the heap grew. */
  long diff(Baseline before, Snapshot after) {
    Totals totals = Totals.of(after);
    Totals change = totals.since(before.totals());
    answer.fact("bytesBefore", before.totals().bytes());
    answer.fact("bytesAfter", totals.bytes());
    answer.fact("bytes", change.bytes());
    answer.fact("objects", change.objects());
    answer.fact("sameState", before.isSameState(after));
    answer.say(
        (Numbers.bytes(before.totals().bytes()) + " before, " + Numbers.bytes(totals.bytes()))
            + (" after: " + Numbers.bytesChange(change.bytes()))
            + (change.objects() > 0 ? ", +" : ", ")
            + Numbers.objects(change.objects()));
    if (!before.isSameState(after)) {
      answer.say("The snapshots are of different runs, so objects are matched by their paths.");
    }
    answer.table(
        "holders",
        List.of(
            number("bytes", "growth", Growth.Row::bytes, Numbers::bytesChange),
            number("objects", "objects", Growth.Row::objects, Numbers::countChange),
            number("id", "id", Growth.Row::id, id -> "@" + id),
            text("what", "holder", Growth.Row::what),
            text("madeAt", "made at", Growth.Row::madeAt),
            number("holders", "", Growth.Row::holders, Numbers::count),
            text("path", "", Growth.Row::path),
            text("", "path", Questions::pathAndLikes)),
        new Growth(before, after, progress).biggest(limit));
    tabulate(change, Numbers::bytesChange, Numbers::countChange);
    return change.bytes();
  }

  private static String pathAndLikes(Growth.Row row) {
    String likes = " (and " + Numbers.count(row.holders() - 1L) + " like it)";
    return row.path() + (row.holders() > 1 ? likes : "");
  }

  private Totals sayTotals(Snapshot snapshot) {
    Totals totals = Totals.of(snapshot);
    answer.fact("bytes", totals.bytes());
    answer.fact("objects", totals.objects());
    answer.say(
        (Numbers.bytes(totals.bytes()) + " (" + Numbers.count(totals.bytes()) + " bytes)")
            + (" in " + Numbers.objects(totals.objects())));
    return totals;
  }

  private void tabulate(Totals totals, LongFunction<String> bytes, LongFunction<String> count) {
    Column<Totals.Row> liveBytes = number("bytes", "bytes", Totals.Row::bytes, bytes);
    Column<Totals.Row> liveObjects = number("objects", "objects", Totals.Row::objects, count);
    answer.table(
        "kinds",
        List.of(liveBytes, liveObjects, text("kind", "kind", Totals.Row::name)),
        totals.kinds());
    answer.table(
        "lines",
        List.of(
            liveBytes,
            liveObjects,
            number("allocatedBytes", "allocated", Totals.Row::allocatedBytes, bytes),
            number("allocatedObjects", "allocations", Totals.Row::allocatedObjects, count),
            text("line", "line", Totals.Row::name)),
        totals.lines().stream().limit(limit).toList());
  }

  private void tabulate(String key, List<Holder> holders, long wholeBytes) {
    answer.table(key, holderColumns(wholeBytes), holders);
  }

  private static List<Column<Holder>> holderColumns(long wholeBytes) {
    return List.of(
        number("retainedBytes", "retained", Holder::retainedBytes, Numbers::bytes),
        number("", "share", Holder::retainedBytes, bytes -> Numbers.share(bytes, wholeBytes)),
        number("retainedObjects", "objects", Holder::retainedObjects, Numbers::count),
        number("bytes", "", Holder::size, Numbers::bytes),
        number("id", "id", Holder::id, id -> "@" + id),
        text("kind", "", holder -> holder.kind().label()),
        text("what", "holder", Holder::what),
        text("madeAt", "made at", Holder::madeAt),
        text("path", "path", Holder::path));
  }
}
