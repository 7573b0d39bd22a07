package dev.jlua.build.grammar;

import dev.jlua.build.BuildFailure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.Tool;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.ANTLRToolListener;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

/** The two grammar files of a folder, as ANTLR has read and analysed them. */
final class LuaGrammar {
  static final String LEXER_FILE = "LuaLexer.g4";
  static final String PARSER_FILE = "LuaParser.g4";

  private final Tool tool = new Tool();
  private final List<String> complaints = new ArrayList<>();
  private final Path folder;
  private final LexerGrammar lexer;

  LuaGrammar(Path folder) {
    this.folder = folder;
    tool.grammarEncoding = "UTF-8";
    tool.addListener(new ComplaintRecorder());
    lexer = (LexerGrammar) read(LEXER_FILE);
    analyse(lexer);
  }

  LexerGrammar lexer() {
    return lexer;
  }

  Grammar readParser() {
    Grammar parser = read(PARSER_FILE);
    // The option would look for a file that only ANTLR's own lexer generator writes.
    parser.ast.getOptions().remove("tokenVocab");
    parser.importVocab(lexer);
    analyse(parser);
    return parser;
  }

  /** Fails if ANTLR has reported an error or a warning. */
  void requireNoComplaint() {
    if (!complaints.isEmpty()) {
      throw new BuildFailure(String.join("\n", complaints));
    }
  }

  private Grammar read(String file) {
    var tree = tool.parseGrammar(folder.resolve(file).toString());
    requireNoComplaint();
    Grammar grammar = tool.createGrammar(tree);
    grammar.fileName = file;
    return grammar;
  }

  private void analyse(Grammar grammar) {
    tool.process(grammar, false);
    requireNoComplaint();
  }

  private final class ComplaintRecorder implements ANTLRToolListener {
    @Override
    public void info(String message) {}

    @Override
    public void error(ANTLRMessage message) {
      complaints.add(tool.errMgr.getMessageTemplate(message).render());
    }

    @Override
    public void warning(ANTLRMessage message) {
      error(message);
    }
  }
}
