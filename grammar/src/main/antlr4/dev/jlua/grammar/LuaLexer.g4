/*
 * The tokens of Lua 5.1, and at the end those of the extended dialect. A character is one byte of the source.
 *
 * This grammar defines the token types and what they match. The compiler's scanner takes the rules
 * that are one literal from here. It has code of its own for the others, which also decodes them and
 * words errors as luac does. The build fails if that code and this grammar disagree.
 */
lexer grammar LuaLexer;

// In the extended dialect, the name goto, 'break' and ';' get these types where a statement starts.
tokens { GOTO, INNER_BREAK, EMPTY }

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

// The extended dialect adds these tokens. One of them wins if no rule above matches a longer text.
mode EXTENDED;

LABEL_MARK : '::';

// A point that another follows is not taken, since 0xA..b is a concatenation in Lua 5.1.
HEX_NUMBER : '0' [xX] HexDigit* ('.' HexDigit*)? ([pP] [+-]?)? [0-9a-zA-Z_]* -> type(NUMBER);

// After \z, a string may go on over line breaks.
SPREAD_STRING
    : ('"' (Gap | Escape | ~[\\"\r\n])* '"' | '\'' (Gap | Escape | ~[\\'\r\n])* '\'') -> type(STRING)
    ;

fragment Gap      : '\\z' [\t-\r ]*;
fragment HexDigit : [0-9a-fA-F];
