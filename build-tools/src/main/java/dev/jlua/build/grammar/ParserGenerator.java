package dev.jlua.build.grammar;

import dev.jlua.build.BuildFailure;
import dev.jlua.build.Stamp;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.antlr.v4.codegen.CodeGenerator;
import org.antlr.v4.codegen.OutputModelController;
import org.antlr.v4.codegen.OutputModelWalker;
import org.antlr.v4.codegen.model.OutputModelObject;
import org.antlr.v4.misc.CharSupport;
import org.antlr.v4.tool.Grammar;
import org.stringtemplate.v4.AutoIndentWriter;
import org.stringtemplate.v4.ST;
import org.stringtemplate.v4.STGroup;
import org.stringtemplate.v4.STGroupFile;
import org.stringtemplate.v4.StringRenderer;
import org.stringtemplate.v4.misc.ErrorBuffer;

/**
 * Runs ANTLR's code generator with the templates in {@code Parser.stg}.
 *
 * <p>A parser from ANTLR's own Java templates needs ANTLR's runtime, and loads some two hundred
 * classes and an automaton before it reads a token. This one is three classes that need nothing.
 */
public final class ParserGenerator {
  /** The kinds of token that the scanner reads with code of its own. */
  private static final List<String> SCANNED = List.of("NAME", "NUMBER", "STRING", "OTHER");

  private final STGroup templates =
      new STGroupFile(Objects.requireNonNull(ParserGenerator.class.getResource("Parser.stg")));
  private final LuaGrammar files;
  private final Grammar grammar;
  private final CodeGenerator generator;
  private final HeardEvents events;

  private ParserGenerator(Path grammarFolder, HeardEvents events) {
    this.events = events;
    files = new LuaGrammar(grammarFolder);
    grammar = files.readParser();
    events.requireAllAmong(grammar.rules.keySet());
    generator = CodeGenerator.create(grammar);
    templates.registerRenderer(String.class, new StringRenderer());
  }

  /**
   * Takes the folder of the grammars, the root folder of the output, and the listeners' sources.
   */
  public static void main(String[] arguments) throws IOException {
    Path grammars = Path.of(arguments[0]);
    Path output = Path.of(arguments[1], "dev/jlua/compiler/syntax");
    List<Path> listeners = Stream.of(arguments).skip(2).map(Path::of).toList();
    Path[] inputs = Stream.concat(Stream.of(grammars), listeners.stream()).toArray(Path[]::new);
    Stamp stamp = new Stamp(Path.of(arguments[1] + ".stamp"), inputs);
    if (!stamp.begin() && Files.exists(output)) {
      return;
    }
    Files.createDirectories(output);
    ParserGenerator generator = new ParserGenerator(grammars, HeardEvents.in(listeners));
    for (Map.Entry<String, String> source : generator.sources().entrySet()) {
      Path file = output.resolve(source.getKey() + ".java");
      // A file that is written again makes Maven compile the whole module again.
      if (!Files.exists(file) || !Files.readString(file).equals(source.getValue())) {
        Files.writeString(file, source.getValue());
      }
    }
    stamp.succeed();
  }

  /** Returns the source of each class by its name. */
  private Map<String, String> sources() {
    return Map.of(
        "TokenType", tokenTypes(),
        "RuleListener", listener(),
        "RuleParser", parser());
  }

  private String tokenTypes() {
    Map<String, Integer> types = new LinkedHashMap<>();
    List<String> spellings = new ArrayList<>();
    for (int type = 1; type <= grammar.getMaxTokenType(); type++) {
      types.put(grammar.getVocabulary().getSymbolicName(type), type);
      String literal = grammar.getVocabulary().getLiteralName(type);
      String text = literal == null ? "" : CharSupport.getStringFromGrammarStringLiteral(literal);
      spellings.add(generator.getTarget().getTargetStringLiteralFromString(text));
    }
    for (String name : SCANNED) {
      if (!types.containsKey(name)) {
        throw new BuildFailure(
            "The scanner makes " + name + " tokens, but LuaLexer.g4 has no rule of that name.");
      }
    }
    return render(
        templates.getInstanceOf("tokenTypes").add("types", types).add("spellings", spellings));
  }

  private String listener() {
    return render(withEvents(templates.getInstanceOf("listener")));
  }

  private String parser() {
    PlainRuleFactory factory = new PlainRuleFactory(generator);
    OutputModelController controller = new OutputModelController(factory);
    factory.setController(controller);
    OutputModelObject model = controller.buildParserOutputModel(false);
    ST parser = new OutputModelWalker(grammar.tool, templates).walk(model, false);
    files.requireNoComplaint();
    for (int decision : factory.hardDecisions()) {
      parser.add("predictors", new PredictorWriter(grammar, decision).write());
    }
    return render(withEvents(parser));
  }

  private ST withEvents(ST template) {
    return template.add("entered", events.entered()).add("exited", events.exited());
  }

  /** Ends lines with LF on every system. */
  private static String render(ST template) {
    StringWriter text = new StringWriter();
    ErrorBuffer errors = new ErrorBuffer();
    template.write(new AutoIndentWriter(text, "\n"), Locale.ROOT, errors);
    if (!errors.errors.isEmpty()) {
      throw new BuildFailure("Parser.stg is wrong: " + errors);
    }
    return text + "\n";
  }
}
