package dev.jlua.build.grammar;

import dev.jlua.build.BuildFailure;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.antlr.v4.codegen.CodeGenerator;
import org.antlr.v4.codegen.ParserFactory;
import org.antlr.v4.codegen.model.Choice;
import org.antlr.v4.codegen.model.CodeBlockForAlt;
import org.antlr.v4.codegen.model.RuleFunction;
import org.antlr.v4.codegen.model.SrcOp;
import org.antlr.v4.tool.LeftRecursiveRule;
import org.antlr.v4.tool.Rule;
import org.antlr.v4.tool.ast.ActionAST;
import org.antlr.v4.tool.ast.BlockAST;
import org.antlr.v4.tool.ast.GrammarAST;
import org.antlr.v4.tool.ast.QuantifierAST;

/**
 * Builds ANTLR's model of the parser. It refuses what the templates cannot express, and notes the
 * decisions that one token does not settle.
 */
final class PlainRuleFactory extends ParserFactory {
  private final SortedSet<Integer> hardDecisions = new TreeSet<>();
  private String ruleName = "";

  PlainRuleFactory(CodeGenerator generator) {
    super(generator);
  }

  SortedSet<Integer> hardDecisions() {
    return hardDecisions;
  }

  @Override
  public RuleFunction rule(Rule rule) {
    ruleName = rule.name;
    if (rule instanceof LeftRecursiveRule) {
      throw refusal("left recursion");
    }
    boolean hasCode =
        !rule.namedActions.isEmpty() || !rule.exceptions.isEmpty() || rule.finallyAction != null;
    if (hasCode || rule.args != null || rule.retvals != null || rule.locals != null) {
      throw refusal("Java code");
    }
    return super.rule(rule);
  }

  @Override
  public List<SrcOp> action(ActionAST action) {
    throw refusal("Java code");
  }

  @Override
  public List<SrcOp> sempred(ActionAST predicate) {
    throw refusal("a predicate");
  }

  @Override
  public List<SrcOp> wildcard(GrammarAST dot, GrammarAST label) {
    throw refusal("a wildcard");
  }

  @Override
  public List<SrcOp> set(GrammarAST set, GrammarAST label, boolean inverted) {
    if (inverted) {
      throw refusal("the operator ~");
    }
    return super.set(set, label, false);
  }

  @Override
  public Choice getEBNFBlock(GrammarAST root, List<CodeBlockForAlt> alternatives) {
    if (root instanceof QuantifierAST quantifier && !quantifier.isGreedy()) {
      throw refusal("a non-greedy operator");
    }
    return super.getEBNFBlock(root, alternatives);
  }

  @Override
  public Choice getComplexChoiceBlock(BlockAST block, List<CodeBlockForAlt> alternatives) {
    return noteHard(super.getComplexChoiceBlock(block, alternatives));
  }

  @Override
  public Choice getComplexEBNFBlock(GrammarAST root, List<CodeBlockForAlt> alternatives) {
    return noteHard(super.getComplexEBNFBlock(root, alternatives));
  }

  private Choice noteHard(Choice choice) {
    hardDecisions.add(choice.decision);
    return choice;
  }

  private BuildFailure refusal(String feature) {
    return new BuildFailure(
        "The rule %s of LuaParser.g4 uses %s, which the compiler's parser does not support."
            .formatted(ruleName, feature));
  }
}
