/* Patterns that most languages need: %import <common.l>
   None uses another, so a spec may define any of these names in its own way. */

/* Numbers */
DIGIT           [0-9]
HEX_DIGIT       [0-9A-Fa-f]
INT             [0-9]+
SIGNED_INT      [-+]?[0-9]+
GROUPED_INT     [0-9](_?[0-9])*
HEX_INT         0[xX][0-9A-Fa-f]+
OCTAL_INT       0[oO][0-7]+
BINARY_INT      0[bB][01]+
FLOAT           ([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+
NUMBER          ([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?
SIGNED_NUMBER   [-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?
JSON_NUMBER     -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?

/* Strings */
STRING          \"([^"\\\n]|\\(?s:.))*\"
SINGLE_STRING   \'([^'\\\n]|\\(?s:.))*\'
TRIPLE_STRING   \"\"\"(\"{0,2}([^"\\]|\\(?s:.)))*\"\"\"
SQL_STRING      \'([^']|\'\')*\'
JSON_STRING     \"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*\"

/* Comments */
HASH_COMMENT    "#".*
SLASH_COMMENT   "//".*
DASH_COMMENT    "--".*
C_COMMENT       "/*"([^*]|"*"+[^*/])*"*"+"/"
PASCAL_COMMENT  "(*"([^*]|"*"+[^*)])*"*"+")"

/* Names and blanks */
LETTER          [A-Za-z]
C_NAME          [A-Za-z_][A-Za-z0-9_]*
UNICODE_NAME    [\p{XID_Start}_]\p{XID_Continue}*
BLANKS          [ \t]+
LINE_END        \r?\n
WHITE_SPACE     [ \t\r\n\f\v]+
