package dev.jlua.tools.jluac;

import dev.jlua.chunk.view.Listing;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** The jluac command. */
public final class Jluac {
  private static final String DEFAULT_OUTPUT = "luac.out";

  /** Each of these does a job of its own, in place of luac's. */
  private static final List<Flag> MODES = List.of(Flag.OUT_DIR, Flag.DIFF, Flag.CHECK_AGAINST);

  private final JluacOptions arguments;
  private final JluacConsole terminal;

  private Jluac(JluacOptions arguments, JluacConsole terminal) {
    this.arguments = arguments;
    this.terminal = terminal;
  }

  public static void main(String[] words) {
    System.exit(run(words, JluacConsole.ofProcess()));
  }

  /** Runs the command inside this process, and returns its exit status. */
  public static int run(String[] words, InputStream in, OutputStream out, OutputStream err) {
    return run(words, new JluacConsole(in, out, err, false));
  }

  private static int run(String[] words, JluacConsole terminal) {
    // As with diff(1), --diff keeps status 1 for a difference.
    int troubleStatus = 1;
    try {
      try {
        JluacOptions arguments = JluacOptions.parse(words);
        troubleStatus = arguments.has(Flag.DIFF) ? 2 : 1;
        return new Jluac(arguments, terminal).succeeds() ? 0 : 1;
      } finally {
        terminal.text().flush();
      }
    } catch (JluacException failure) {
      terminal.report(failure);
    } catch (IOException e) {
      // A reader that has seen enough, such as head, is no cause for a message.
      if (!"Broken pipe".equals(e.getMessage())) {
        terminal.report(FileNameCodec.cannot("write", "stdout", e));
      }
    } catch (OutOfMemoryError e) {
      terminal.report(JluacException.outOfMemory(""));
    }
    return troubleStatus;
  }

  private boolean succeeds() throws JluacException, IOException {
    if (arguments.has(Flag.HELP)) {
      terminal.text().append(Flag.help());
      return true;
    }
    if (arguments.has(Flag.VERSION)) {
      String version = Jluac.class.getPackage().getImplementationVersion();
      terminal.text().append("Lua 5.1.5  jluac" + (version == null ? "" : " " + version) + "\n");
      if (arguments.hasOnly(Flag.VERSION)) {
        return true;
      }
    }
    boolean hasMode = false;
    for (Flag mode : MODES) {
      arguments.forbid(mode, MODES);
      arguments.forbid(mode, ViewPrinter.FLAGS);
      arguments.forbid(mode, List.of(Flag.LIST, Flag.OUTPUT));
      hasMode |= arguments.has(mode);
    }
    boolean readsLastOutput =
        !hasMode && (arguments.has(Flag.LIST) || arguments.has(Flag.PARSE_ONLY));
    if (arguments.files().isEmpty() && !readsLastOutput) {
      throw JluacOptions.usage("no input files given");
    }
    Target target = Target.of(arguments);
    if (arguments.has(Flag.OUT_DIR)) {
      return TreeCompiler.run(arguments, target, terminal);
    }
    if (arguments.has(Flag.DIFF)) {
      return Comparison.run(arguments, target, terminal);
    }
    return hasMode ? CrossCheck.run(arguments, target, terminal) : compile(target);
  }

  /** Does luac's job. With a view, a chunk is written only if {@code -o} asks for one. */
  private boolean compile(Target target) throws JluacException, IOException {
    boolean hasView = false;
    for (Flag view : ViewPrinter.FLAGS) {
      hasView |= arguments.has(view);
    }
    boolean writes =
        !arguments.files().isEmpty()
            && !arguments.has(Flag.PARSE_ONLY)
            && (!hasView || arguments.has(Flag.OUTPUT));
    List<Input> inputs = new ArrayList<>();
    if (!read(target, hasView, inputs)) {
      return false;
    }
    if (hasView && !writes && !arguments.has(Flag.LIST)) {
      return true;
    }
    Bundle bundle = Bundle.of(inputs, target);
    if (arguments.has(Flag.LIST)) {
      Listing.write(bundle.main(), arguments.count(Flag.LIST) > 1, terminal.text());
    }
    String output = arguments.value(Flag.OUTPUT, DEFAULT_OUTPUT);
    if (writes && output.equals("-")) {
      target.write(bundle.main(), bundle.format(), terminal.binary());
    } else if (writes) {
      terminal.text().flush();
      OutputFile.write(output, bundle.main(), bundle.format(), target);
    }
    return true;
  }

  /** Reads the files into {@code inputs} and shows any views, which go on past a bad file. */
  private boolean read(Target target, boolean hasView, List<Input> inputs)
      throws JluacException, IOException {
    boolean allGood = true;
    for (String file : arguments.files().isEmpty() ? List.of(DEFAULT_OUTPUT) : arguments.files()) {
      try {
        Input input = InputReader.read(file, terminal);
        inputs.add(input);
        allGood &= !hasView || new ViewPrinter(arguments, target, terminal).show(input);
      } catch (JluacException failure) {
        if (!hasView) {
          // luac would have stopped at an error in an earlier file.
          Bundle.of(inputs, target);
          throw failure;
        }
        terminal.text().flush();
        terminal.report(failure);
        allGood = false;
      }
    }
    return allGood;
  }
}
