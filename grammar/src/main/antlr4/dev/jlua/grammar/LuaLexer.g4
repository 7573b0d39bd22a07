/*
 * The tokens of Lua 5.1. A character is one byte of the source.
 *
 * This grammar defines the token types and what they match. The compiler's scanner takes the rules
 * that are one literal from here. It has code of its own for the others, which also decodes them and
 * words errors as luac does. The build fails if that code and this grammar disagree.
 */
lexer grammar LuaLexer;

AND      : 'and';
BREAK    : 'break';
DO       : 'do';
ELSE     : 'else';
ELSEIF   : 'elseif';
END      : 'end';
FALSE    : 'false';
FOR      : 'for';
FUNCTION : 'function';
IF       : 'if';
IN       : 'in';
LOCAL    : 'local';
NIL      : 'nil';
NOT      : 'not';
OR       : 'or';
REPEAT   : 'repeat';
RETURN   : 'return';
THEN     : 'then';
TRUE     : 'true';
UNTIL    : 'until';
WHILE    : 'while';

PLUS          : '+';
MINUS         : '-';
STAR          : '*';
SLASH         : '/';
PERCENT       : '%';
CARET         : '^';
HASH          : '#';
EQUAL         : '==';
NOT_EQUAL     : '~=';
LESS_EQUAL    : '<=';
GREATER_EQUAL : '>=';
LESS          : '<';
GREATER       : '>';
ASSIGN        : '=';
OPEN_PAREN    : '(';
CLOSE_PAREN   : ')';
OPEN_BRACE    : '{';
CLOSE_BRACE   : '}';
OPEN_BRACKET  : '[';
CLOSE_BRACKET : ']';
SEMICOLON     : ';';
COLON         : ':';
COMMA         : ',';
DOT           : '.';
CONCAT        : '..';
ELLIPSIS      : '...';

NAME : [a-zA-Z_] [a-zA-Z_0-9]*;

// Lua takes all that looks like part of a numeral, and only then asks whether it is one.
NUMBER : '.'? [0-9] [0-9.]* ([eE] [+-]?)? [a-zA-Z_0-9]*;

STRING
    : '"' (Escape | ~["\\\r\n])* '"'
    | '\'' (Escape | ~['\\\r\n])* '\''
    | LongBracket
    ;

COMMENT    : '--' (LongBracket | RestOfLine) -> skip;
WHITESPACE : [ \t\r\n\f\u000B]+ -> skip;

// Any other byte is a token that no rule of the parser accepts.
OTHER : .;

fragment Escape      : '\\' ('\r\n' | '\n\r' | .);
fragment LongBracket : '[' Level ']';
fragment Level       : '=' Level '=' | '[' .*? ']';

// Any text up to the end of the line that does not open a long bracket.
fragment RestOfLine
    : (~[[\r\n] ~[\r\n]*)?
    | '[' '='* (~[=[\r\n] ~[\r\n]*)?
    ;
