package dev.jlua.tools.heap;

import static dev.jlua.tools.heap.Column.number;
import static dev.jlua.tools.heap.Column.text;
import static dev.jlua.tools.heap.Column.textWithFile;

import dev.jlua.tools.analysis.GrowthBaseline;
import dev.jlua.tools.analysis.HeapCensus;
import dev.jlua.tools.analysis.HeapGrowth;
import dev.jlua.tools.analysis.HolderRanking;
import dev.jlua.tools.analysis.RetainerSearch;
import dev.jlua.tools.analysis.Retention;
import dev.jlua.tools.analysis.Retention.Holder;
import dev.jlua.tools.reader.Progress;
import dev.jlua.tools.reader.Snapshot;
import java.util.List;
import java.util.function.LongFunction;

/** Lays out the answer to each of the four questions. The JSON keys are promised to users. */
final class AnswerComposer {
  private final Answer answer;
  private final int limit;
  private final Progress progress;

  AnswerComposer(Answer answer, int limit, Progress progress) {
    this.answer = answer;
    this.limit = limit;
    this.progress = progress;
  }

  void summary(Snapshot snapshot) {
    HeapCensus totals = sayTotals(snapshot);
    tabulate(totals, ReadableNumber::bytes, ReadableNumber::count);
    if (!snapshot.hasLines()) {
      answer.say("To see which lines made the objects, run jlua with --track-allocations.");
    }
  }

  void top(Snapshot snapshot, boolean showsAll) {
    HeapCensus totals = sayTotals(snapshot);
    Retention retention = new Retention(snapshot, progress);
    HolderRanking ranking = new HolderRanking(snapshot, retention);
    List<Integer> holders = showsAll ? ranking.biggest(limit) : ranking.biggestGatherers(limit);
    tabulate("holders", holders.stream().map(retention::describe).toList(), totals.bytes());
    if (!showsAll && holders.size() < limit) {
      answer.say("Small holders, the standard libraries and code are left out; --all shows them.");
    }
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
        ("@" + holder.id() + " " + holder.what() + ", " + ReadableNumber.bytes(holder.size()))
            + (holder.madeAt().isEmpty() ? "" : ", made at " + holder.madeAt())
            + (", retains " + ReadableNumber.bytes(holder.retainedBytes()))
            + (" in " + ReadableNumber.objects(holder.retainedObjects())));
    progress.advance("finding paths", 1, 2);
    RetainerSearch retainers = new RetainerSearch(snapshot, node, limit);
    List<String> paths = retainers.strongPaths();
    int count = retainers.strongPathCount();
    String part =
        " (the shortest " + paths.size() + " of " + ReadableNumber.count(count) + " paths)";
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
  long diff(GrowthBaseline before, Snapshot after) {
    HeapCensus totals = HeapCensus.of(after);
    HeapCensus change = totals.since(before.totals());
    answer.fact("bytesBefore", before.totals().bytes());
    answer.fact("bytesAfter", totals.bytes());
    answer.fact("bytes", change.bytes());
    answer.fact("objects", change.objects());
    answer.fact("sameState", before.isSameState(after));
    answer.say(
        (ReadableNumber.bytes(before.totals().bytes())
                + " before, "
                + ReadableNumber.bytes(totals.bytes()))
            + (" after: " + ReadableNumber.bytesChange(change.bytes()))
            + (change.objects() > 0 ? ", +" : ", ")
            + ReadableNumber.objects(change.objects()));
    if (!before.isSameState(after)) {
      answer.say("The snapshots are of different runs, so objects are matched by their paths.");
    }
    answer.table(
        "holders",
        List.of(
            number("bytes", "growth", HeapGrowth.Row::bytes, ReadableNumber::bytesChange),
            number("objects", "objects", HeapGrowth.Row::objects, ReadableNumber::countChange),
            number("id", "id", HeapGrowth.Row::id, id -> "@" + id),
            textWithFile("what", "holder", HeapGrowth.Row::what),
            textWithFile("madeAt", "made at", HeapGrowth.Row::madeAt),
            number("holders", "", HeapGrowth.Row::holders, ReadableNumber::count),
            text("path", "", HeapGrowth.Row::path),
            text("", "path", AnswerComposer::pathAndLikes)),
        new HeapGrowth(before, after, progress).biggest(limit));
    tabulate(change, ReadableNumber::bytesChange, ReadableNumber::countChange);
    return change.bytes();
  }

  private static String pathAndLikes(HeapGrowth.Row row) {
    String likes = " (and " + ReadableNumber.count(row.holders() - 1L) + " like it)";
    return row.path() + (row.holders() > 1 ? likes : "");
  }

  private HeapCensus sayTotals(Snapshot snapshot) {
    HeapCensus totals = HeapCensus.of(snapshot);
    answer.fact("bytes", totals.bytes());
    answer.fact("objects", totals.objects());
    answer.say(
        (ReadableNumber.bytes(totals.bytes())
                + " ("
                + ReadableNumber.count(totals.bytes())
                + " bytes)")
            + (" in " + ReadableNumber.objects(totals.objects())));
    return totals;
  }

  private void tabulate(HeapCensus totals, LongFunction<String> bytes, LongFunction<String> count) {
    Column<HeapCensus.Row> liveBytes = number("bytes", "bytes", HeapCensus.Row::bytes, bytes);
    Column<HeapCensus.Row> liveObjects =
        number("objects", "objects", HeapCensus.Row::objects, count);
    answer.table(
        "kinds",
        List.of(liveBytes, liveObjects, text("kind", "kind", HeapCensus.Row::name)),
        totals.kinds());
    answer.table(
        "lines",
        List.of(
            liveBytes,
            liveObjects,
            number("allocatedBytes", "allocated", HeapCensus.Row::allocatedBytes, bytes),
            number("allocatedObjects", "allocations", HeapCensus.Row::allocatedObjects, count),
            text("line", "line", HeapCensus.Row::name)),
        totals.lines().stream().limit(limit).toList());
  }

  private void tabulate(String key, List<Holder> holders, long wholeBytes) {
    answer.table(key, holderColumns(wholeBytes), holders);
  }

  private static List<Column<Holder>> holderColumns(long wholeBytes) {
    return List.of(
        number("retainedBytes", "retained", Holder::retainedBytes, ReadableNumber::bytes),
        number(
            "", "share", Holder::retainedBytes, bytes -> ReadableNumber.share(bytes, wholeBytes)),
        number("retainedObjects", "objects", Holder::retainedObjects, ReadableNumber::count),
        number("bytes", "", Holder::size, ReadableNumber::bytes),
        number("id", "id", Holder::id, id -> "@" + id),
        text("kind", "", holder -> holder.kind().label()),
        textWithFile("what", "holder", Holder::what),
        textWithFile("madeAt", "made at", Holder::madeAt),
        text("path", "path", Holder::path));
  }
}
