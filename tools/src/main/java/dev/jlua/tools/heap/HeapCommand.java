package dev.jlua.tools.heap;

import dev.jlua.io.ByteStrings;
import dev.jlua.snapshot.SnapshotLayout;
import dev.jlua.tools.analysis.GrowthBaseline;
import dev.jlua.tools.reader.BadSnapshotException;
import dev.jlua.tools.reader.Snapshot;
import dev.jlua.tools.reader.SnapshotReader;
import dev.jlua.vm.tooling.CommandProcess;
import dev.jlua.vm.tooling.CommandState;
import java.io.IOException;
import java.util.OptionalLong;

/** One run of {@code jlua-heap}: reads the files, asks the question, and reports failures. */
final class HeapCommand {
  static final String NAME = "jlua-heap";

  private static final int GREW = 1;
  private static final int TROUBLE = 2;

  private final CommandProcess process;
  private final ProgressLine progress;

  private HeapCommand(CommandProcess process) {
    this.process = process;
    this.progress =
        new ProgressLine(
            text -> process.warn(ByteStrings.encode(text)), process.reportsToTerminal());
  }

  /** Runs a command line of byte strings, and returns the exit status. */
  static int run(String[] arguments, CommandProcess process) {
    return process.run(() -> new HeapCommand(process).answerOrComplain(arguments));
  }

  private int answerOrComplain(String[] arguments) {
    try {
      return answer(new HeapCommandLine(arguments));
    } catch (HeapCommandException failure) {
      complain(String.valueOf(failure.getMessage()));
    } catch (OutOfMemoryError full) {
      complain("not enough memory; give the JVM more, as in JLUA_JAVA_OPTS=-Xmx8g");
    }
    return TROUBLE;
  }

  private int answer(HeapCommandLine request) throws HeapCommandException {
    if (request.has("help") || request.has("version")) {
      String version =
          NAME + " " + CommandState.VERSION + " (snapshot format " + SnapshotLayout.VERSION + ")\n";
      print(request.has("help") ? HeapCommandLine.USAGE : version);
      return 0;
    }
    String question = request.question();
    Answer answer = request.has("json") ? new JsonAnswer() : new TextAnswer();
    AnswerComposer questions = new AnswerComposer(answer, request.limit(), progress);
    switch (question) {
      case "summary" -> questions.summary(read(request.operand(1)));
      case "top" -> questions.top(read(request.operand(1)), request.has("all"));
      case "why" -> why(request, questions);
      default -> {
        return diff(request, questions, answer);
      }
    }
    print(answer.finish());
    return 0;
  }

  private void why(HeapCommandLine request, AnswerComposer questions) throws HeapCommandException {
    String file = request.operand(3 - request.idOperand());
    Snapshot snapshot = read(file);
    int node = snapshot.find(request.id());
    if (node == Snapshot.NONE) {
      throw new HeapCommandException(file + ": no object has the id " + request.id());
    }
    questions.why(snapshot, node);
  }

  private int diff(HeapCommandLine request, AnswerComposer questions, Answer answer)
      throws HeapCommandException {
    OptionalLong allowed = request.allowedGrowth();
    long growth =
        questions.diff(new GrowthBaseline(read(request.operand(1))), read(request.operand(2)));
    boolean isOver = allowed.isPresent() && growth > allowed.getAsLong();
    answer.fact("failed", isOver);
    print(answer.finish());
    if (isOver) {
      complain(
          ("the heap grew by "
                  + ReadableNumber.count(growth)
                  + " bytes, which is over the limit of ")
              + ReadableNumber.count(allowed.getAsLong()));
    }
    return isOver ? GREW : 0;
  }

  private Snapshot read(String file) throws HeapCommandException {
    try {
      return SnapshotReader.read(process.pathOf(file), progress);
    } catch (BadSnapshotException e) {
      throw new HeapCommandException(file + ": " + e.getMessage());
    } catch (IOException e) {
      throw new HeapCommandException("cannot read " + file + ": " + CommandProcess.reasonOf(e));
    }
  }

  private void print(String text) throws HeapCommandException {
    progress.erase();
    try {
      process.printOrFail(ByteStrings.encode(text));
    } catch (IOException e) {
      throw new HeapCommandException("cannot write the answer: " + CommandProcess.reasonOf(e));
    }
  }

  private void complain(String message) {
    progress.erase();
    process.warn(NAME + ": " + message + "\n");
  }
}
