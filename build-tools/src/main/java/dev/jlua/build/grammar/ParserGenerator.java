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

  private ParserGenerator(Path grammarFolder) {
    files = new LuaGrammar(grammarFolder);
    grammar = files.readParser();
    generator = CodeGenerator.create(grammar);
    templates.registerRenderer(String.class, new StringRenderer());
  }

  /** Takes the folder of the grammars, and the root folder of the generated sources. */
  public static void main(String[] arguments) throws IOException {
    Path grammars = Path.of(arguments[0]);
    Path output = Path.of(arguments[1], "dev/jlua/compiler/syntax");
    Stamp stamp = new Stamp(Path.of(arguments[1] + ".stamp"), grammars);
    if (!stamp.begin() && Files.exists(output)) {
      return;
    }
    Files.createDirectories(output);
    for (Map.Entry<String, String> source : generate(grammars).entrySet()) {
      Path file = output.resolve(source.getKey() + ".java");
      // A file that is written again makes Maven compile the whole module again.
      if (!Files.exists(file) || !Files.readString(file).equals(source.getValue())) {
        Files.writeString(file, source.getValue());
      }
    }
    stamp.succeed();
  }

  /** Returns the source of each class by its name. */
  private static Map<String, String> generate(Path grammarFolder) {
    ParserGenerator generator = new ParserGenerator(grammarFolder);
    return Map.of(
        "TokenType", generator.tokenTypes(),
        "RuleListener", generator.listener(),
        "RuleParser", generator.parser());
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
    return render(templates.getInstanceOf("listener").add("rules", grammar.rules.keySet()));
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
    return render(parser);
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
