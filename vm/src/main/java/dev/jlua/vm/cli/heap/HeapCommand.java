package dev.jlua.vm.cli.heap;

import dev.jlua.vm.inspect.analysis.GrowthBaseline;
import dev.jlua.vm.inspect.format.BadSnapshotException;
import dev.jlua.vm.inspect.format.Layout;
import dev.jlua.vm.inspect.format.Snapshot;
import dev.jlua.vm.inspect.format.SnapshotReader;
import dev.jlua.vm.library.system.ByteStrings;
import dev.jlua.vm.library.system.ExitException;
import dev.jlua.vm.library.system.Host;
import dev.jlua.vm.library.system.SystemException;
import java.io.IOException;
import java.util.OptionalLong;

/** One run of {@code jlua-heap}: reads the files, asks the question, and reports failures. */
public final class HeapCommand {
  static final String NAME = "jlua-heap";

  private static final int GREW = 1;
  private static final int TROUBLE = 2;

  private final Host host;
  private final ProgressLine progress;

  private HeapCommand(Host host) {
    this.host = host;
    this.progress =
        new ProgressLine(text -> warn(ByteStrings.encode(text)), host.reportsToTerminal());
  }

  /** Runs a command line of byte strings, and returns the exit status. */
  public static int run(String[] arguments, Host host) {
    HeapCommand command = new HeapCommand(host);
    try {
      return command.answer(new HeapCommandLine(arguments));
    } catch (HeapCommandException failure) {
      command.complain(String.valueOf(failure.getMessage()));
    } catch (OutOfMemoryError full) {
      command.complain("not enough memory; give the JVM more, as in JLUA_JAVA_OPTS=-Xmx8g");
    } catch (ExitException closedPipe) {
      return closedPipe.status();
    }
    return TROUBLE;
  }

  private int answer(HeapCommandLine request) throws HeapCommandException {
    if (request.has("help") || request.has("version")) {
      String version = NAME + " 0.1.0 (snapshot format " + Layout.VERSION + ")\n";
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
          ("the heap grew by " + NumberText.count(growth) + " bytes, which is over the limit of ")
              + NumberText.count(allowed.getAsLong()));
    }
    return isOver ? GREW : 0;
  }

  private Snapshot read(String file) throws HeapCommandException {
    try {
      return SnapshotReader.read(host.files().target(file), progress);
    } catch (BadSnapshotException e) {
      throw new HeapCommandException(file + ": " + e.getMessage());
    } catch (IOException e) {
      throw new HeapCommandException("cannot read " + file + ": " + SystemException.of(e).reason());
    } catch (SystemException e) {
      throw new HeapCommandException("cannot read " + file + ": " + e.reason());
    }
  }

  private void print(String text) throws HeapCommandException {
    progress.erase();
    try {
      host.output().write(ByteStrings.encode(text));
      host.output().flush();
    } catch (SystemException e) {
      throw new HeapCommandException("cannot write the answer: " + e.reason());
    }
  }

  private void complain(String message) {
    progress.erase();
    warn(NAME + ": " + message + "\n");
  }

  private void warn(String bytes) {
    try {
      host.error().write(bytes);
    } catch (SystemException e) {
      // There is nowhere left to say so.
    }
  }
}
