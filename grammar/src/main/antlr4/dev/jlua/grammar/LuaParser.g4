/*
 * The syntax of Lua 5.1, and of the extended dialect.
 *
 * The compiler generates code in one pass, as rules are entered and left, so a rule begins or ends
 * wherever luac emits an instruction or checks a limit. That is why some rules only rename another.
 *
 * The compiler's parser is generated from this file. It looks at most two tokens ahead, and the build
 * fails if a rule needs more. One token decides everything but in the rules marked "Predicted".
 *
 * Two things are left to the compiler, as in luac: the precedence of operators, and that a statement
 * which is an expression must be a call or assign to variables.
 */
parser grammar LuaParser;

options { tokenVocab = LuaLexer; }

chunk       : block EOF;
block       : (statement ';'?)* (lastStatement ';'?)?;
scopedBlock : block;

// Statements

statement
    : expressionStatement
    | localStatement
    | ifStatement
    | functionStatement
    | forStatement
    | whileStatement
    | repeatStatement
    | doStatement
    | extendedStatement
    ;

// Only the extended dialect has the tokens that these start with.
extendedStatement : gotoStatement | label | innerBreak | emptyStatement;
gotoStatement     : GOTO NAME;
label             : '::' labelName '::';
labelName         : NAME;
innerBreak        : INNER_BREAK;
emptyStatement    : EMPTY;

lastStatement   : returnStatement | breakStatement;
returnStatement : 'return' expressionList?;
breakStatement  : 'break';
doStatement     : 'do' scopedBlock 'end';

expressionStatement : suffixedExpression assignment?;
assignment          : (',' furtherTarget)* '=' expressionList;
furtherTarget       : suffixedExpression;

localStatement    : 'local' (localFunction | localVariables);
localVariables    : localName (',' localName)* ('=' expressionList)?;
localName         : NAME;
localFunction     : 'function' localFunctionName functionBody;
localFunctionName : NAME;

ifStatement  : 'if' branches 'end';
branches     : thenBranch elseifBranch* elseBranch?;
thenBranch   : condition 'then' scopedBlock;
elseifBranch : 'elseif' thenBranch;
elseBranch   : 'else' scopedBlock;
condition    : expression;

whileStatement  : 'while' whileLoop 'end';
whileLoop       : condition 'do' scopedBlock;
repeatStatement : 'repeat' block 'until' condition;

forStatement : 'for' NAME (numericFor | genericFor) 'end';
numericFor   : '=' forValue ',' forValue (',' forValue)? forBody;
forValue     : expression;
genericFor   : (',' localName)* 'in' iterator forBody;
iterator     : expressionList;
forBody      : 'do' forBlock;
forBlock     : scopedBlock;

// Functions

functionStatement  : 'function' variable member* methodName? functionBody;
methodName         : ':' NAME;
functionExpression : 'function' functionBody;
functionBody       : '(' parameters ')' block 'end';
parameters         : (namedParameters (',' varargParameter)? | varargParameter)?;
varargParameter    : '...';

// Predicted: the token after a comma tells whether the names go on.
namedParameters : localName (',' localName)*;

// Expressions

expressionList    : expression (',' furtherExpression)*;
furtherExpression : expression;

expression    : unaryOperator* value (binaryOperator unaryOperator* value)*;
unaryOperator : 'not' | '-' | '#';

// From the loosest to the tightest. The unary operators come just before '^'.
binaryOperator
    : 'or'
    | 'and'
    | '<' | '>' | '<=' | '>=' | '~=' | '=='
    | '..'
    | '+' | '-'
    | '*' | '/' | '%'
    | '^'
    ;

value   : suffixedExpression | literal | tableConstructor | functionExpression;
literal : 'nil' | 'true' | 'false' | NUMBER | STRING | '...';

// Predicted: a '(' goes on with the expression, though it could also start a statement.
suffixedExpression : (variable | parenthesized) suffix*;

variable       : NAME;
parenthesized  : '(' expression ')';
suffix         : member | index | call | methodCall;
member         : '.' NAME;
index          : '[' key ']';
key            : expression;
call           : arguments;
methodCall     : methodSelector arguments;
methodSelector : ':' NAME;
arguments      : '(' argumentList? ')' | tableConstructor | stringArgument;
argumentList   : expressionList;
stringArgument : STRING;

// Tables

tableConstructor : '{' (fields (',' | ';')?)? '}';

// Predicted: the token after a separator tells whether the fields go on.
fields : field ((',' | ';') field)*;

// Predicted: a name is a key if '=' follows it.
field : keyedField | listField;

keyedField : (fieldName | '[' key ']') '=' fieldValue;
fieldName  : NAME;
fieldValue : expression;
listField  : expression;
