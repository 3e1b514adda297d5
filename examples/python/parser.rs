//! The syntax of Python 3.13, with the rules of its reference manual where they are LL(1).
//!
//! Python's own parser backtracks. These take the place of that:
//!
//! - `#[lookahead]` lets a second token decide, as between `f(a=1)` and `f(a)`.
//! - `#[lookahead(…)]` scans ahead in two places: for `match`, and for `with (`.
//! - `#[contextual]` gives the soft keywords, and the text of f-strings.
//! - A target is read as an expression, and arguments and parameters come in any order.
//!   `check.rs` then refuses what Python refuses.

/// A node of a [`python::Tree`].
pub type Node<'tree> = ll1::Node<'tree, python::Rule>;

ll1::grammar! {
    /// Python source to a lossless tree, with typed views of it.
    #[ast]
    pub mod python;

    skip r"[ \t\x0C]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";
    indent NEWLINE, INDENT, DEDENT except "(" ")", "[" "]", "{" "}";

    token NAME as "a name" = r"[_\p{XID_Start}]\p{XID_Continue}*";
    #[contextual] token "match", "case", "type";
    // In `f"{x:=9}"` the colon starts a format.
    #[contextual] token ":=";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    pattern FRACTION = r"(?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS)";
    pattern FLOAT = r"(?&FRACTION)(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    token REAL as "a number"
        = r"(?i)(?&FLOAT)|[1-9](_?[0-9])*|0(_?0)*|0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+";
    token IMAGINARY as "an imaginary number" = r"((?&FLOAT)|(?&DIGITS))[jJ]";

    pattern PREFIX = r"(?i)(r|u|b|br|rb)?";
    pattern ESCAPED = r"(?s)\\(\r\n|.)";
    token STRING as "a string"
        = r#"(?&PREFIX)("([^"\\\r\n]|(?&ESCAPED))*"|'([^'\\\r\n]|(?&ESCAPED))*')"#;
    token LONG_STRING as "a long string" = r#"(?&PREFIX)("""|''')"# then close_long_string;

    /// A whole module.
    pub rule file = statement*;

    // Statements

    #[transparent]
    rule statement as "a statement"
        = simple_line | decorated | class_definition | if_statement | while_statement | try_statement
        // Each of these three may start with `async`.
        | #[lookahead] function_definition | #[lookahead] for_statement | #[lookahead] with_statement
        | #[lookahead("match" subject ":" NEWLINE)] match_statement;

    rule simple_line = simple_statement ++? ";" NEWLINE;
    rule block = ":" (simple_line | NEWLINE INDENT statement+ DEDENT);

    #[left_factor]
    rule simple_statement as "a statement"
        = #[variant(Evaluation)] expressions
        | #[variant(Assignment)] first:expressions ("=" rest:value)+
        | #[variant(Augmented)] target:expressions augmenting value
        | #[variant(Annotated)] target:expressions annotation ("=" value)?
        | #[variant(TypeAlias)] #[lookahead] "type" NAME type_parameters? "=" expression
        | #[variant(Yield)] yield_expression
        | #[variant(Return)] "return" expressions?
        | #[variant(Raise)] "raise" (expression ("from" expression)?)?
        | #[variant(Assert)] "assert" expression ("," expression)?
        | #[variant(Delete)] "del" targets:primary ++? ","
        | #[variant(Import)] "import" (dotted_name ("as" NAME)?) ++ ","
        | #[variant(ImportFrom)] "from" (("." | "...")+ dotted_name? | dotted_name) "import" imports
        | #[variant(Declaration)] ("global" | "nonlocal") NAME ++ ","
        | #[variant(Keyword)] ("pass" | "break" | "continue");

    rule augmenting as "an operator"
        = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | "&=" | "|=" | "^=" | "<<=" | ">>=";
    rule imports = "*" | imported ++ "," | "(" imported ++? "," ")";
    rule imported = NAME ("as" NAME)?;
    rule dotted_name = NAME ++ ".";

    rule if_statement = "if" named_expression block (elif_clause | else_clause)?;
    rule elif_clause = "elif" named_expression block (elif_clause | else_clause)?;
    rule else_clause = "else" block;
    rule while_statement = "while" named_expression block else_clause?;
    rule for_statement = "async"? "for" target ++? "," "in" expressions block else_clause?;
    rule target = "*"? value:primary;

    // The `(` may also start the first item, as in `with (a, b) as c:`.
    rule with_statement = "async"? "with" (
        #[lookahead("(" with_item ++? "," ")" ":")] "(" with_item ++? "," ")" | with_item ++ ","
    ) block;
    rule with_item = expression ("as" target)?;

    rule try_statement = "try" block (
        (#[lookahead] except_star_clause+ | except_clause+) else_clause? finally_clause? | finally_clause
    );
    rule except_clause = "except" (expression ("as" NAME)?)? block;
    rule except_star_clause = "except" "*" expression ("as" NAME)? block;
    rule finally_clause = "finally" block;

    // Definitions

    rule decorated = ("@" named_expression NEWLINE)+ (function_definition | class_definition);
    rule class_definition = "class" name:NAME type_parameters? arguments? block;
    rule function_definition
        = asynchronous:"async"? "def" name:NAME type_parameters?
          "(" parameters:parameter<annotation?, (":" star_expression)?> **? "," ")"
          ("->" expression)? block;

    rule parameter<plain, starred>
        = #[variant(Named)] NAME plain ("=" default:expression)?
        | #[variant(Slash)] "/"
        | #[variant(Star)] "*" (name:NAME starred)?
        | #[variant(DoubleStar)] "**" NAME plain;
    rule annotation = ":" expression;

    rule type_parameters = "[" type_parameter ++? "," "]";
    rule type_parameter
        = (NAME annotation? | "**" NAME) ("=" expression)? | "*" NAME ("=" star_expression)?;

    // Patterns

    rule match_statement = "match" subject ":" NEWLINE INDENT case_clause+ DEDENT;
    rule subject = named_expression more<element> | starred "," element **? ",";
    rule case_clause = "case" patterns ("if" named_expression)? block;

    rule patterns = pattern more<item_pattern> | star_pattern "," item_pattern **? ",";
    rule item_pattern = pattern | star_pattern;
    rule star_pattern = "*" NAME;
    rule pattern as "a pattern" = closed_pattern ++ "|" ("as" name:NAME)?;
    #[transparent]
    rule closed_pattern as "a pattern"
        = literal_pattern | name_pattern | sequence_pattern | mapping_pattern;
    rule literal_pattern
        = "-"? (REAL (("+" | "-") IMAGINARY)? | IMAGINARY) | strings | "None" | "True" | "False";
    rule name_pattern = first:NAME ("." NAME)* ("(" arguments:argument_pattern **? "," ")")?;
    rule argument_pattern = #[lookahead] keyword:NAME "=" pattern | pattern;
    rule sequence_pattern = "(" patterns? ")" | "[" item_pattern **? "," "]";
    rule mapping_pattern = "{" entries:entry_pattern **? "," "}";
    rule entry_pattern = (literal_pattern | NAME "." dotted_name) ":" pattern | "**" rest:NAME;

    // Expressions, from the loosest to the tightest. A rule that only passes one on has no node.

    #[transparent] rule value = expressions | yield_expression;
    rule yield_expression = "yield" ("from" expression | expressions)?;

    #[left_factor]
    rule expressions as "an expression"
        = #[variant(Tuple)] star_expression "," star_expression **? ","
        | #[transparent] star_expression;
    #[transparent] rule star_expression as "an expression" = starred | expression;
    #[transparent] rule element as "an expression" = starred | named_expression;
    rule starred = "*" arithmetic;
    #[transparent] rule named_expression as "an expression" = #[lookahead] walrus | expression;
    rule walrus = NAME ":=" expression;

    #[left_factor]
    rule expression as "an expression"
        = #[variant(Lambda)] "lambda" parameters:parameter<(), ()> **? "," ":" expression
        | #[variant(Conditional)] logical "if" logical "else" expression
        | #[transparent] logical;

    // A prefix may follow any operator of its own rule, so `not` and `+` need one each: `a + not b`.
    rule logical as "an expression"
        = #[left(1)] #[variant(Or)] logical op<"or"> logical
        | #[left(2)] #[variant(And)] logical op<"and"> logical
        | #[prefix(3)] #[variant(Not)] "not" logical
        | #[left(4)] #[variant(Comparison)] logical comparing arithmetic
        | #[transparent] arithmetic;
    rule comparing as "an operator"
        = "==" | "!=" | "<" | "<=" | ">" | ">=" | "not"? "in" | "is" "not"?;

    rule arithmetic as "an expression"
        = #[left(1)] #[variant(BitOr)] arithmetic op<"|"> arithmetic
        | #[left(2)] #[variant(BitXor)] arithmetic op<"^"> arithmetic
        | #[left(3)] #[variant(BitAnd)] arithmetic op<"&"> arithmetic
        | #[left(4)] #[variant(Shift)] arithmetic op<("<<" | ">>")> arithmetic
        | #[left(5)] #[variant(Sum)] arithmetic op<("+" | "-")> arithmetic
        | #[left(6)] #[variant(Product)] arithmetic op<("*" | "@" | "/" | "//" | "%")> arithmetic
        | #[prefix(7)] #[variant(Unary)] ("+" | "-" | "~") arithmetic
        | #[right(8)] #[variant(Power)] arithmetic op<"**"> arithmetic
        | #[variant(Await)] "await" primary
        | #[transparent] primary;
    // Errors list all of these under one name.
    #[transparent] rule op<sign> as "an operator" = sign;

    rule primary as "an expression"
        = #[left] #[variant(Attribute)] primary "." NAME
        | #[left] #[variant(Call)] primary arguments
        | #[left] #[variant(Subscript)] primary "[" slice ++? "," "]"
        | #[variant(Name)] NAME
        | #[variant(Constant)] (REAL | IMAGINARY | "None" | "True" | "False" | "...")
        | #[transparent] strings
        | #[variant(Parenthesized)] "(" (
              named_expression (clauses:for_clause+ | more<element>)
            | starred "," element **? ","
            | yield_expression
          )? ")"
        | #[variant(List)] "[" (
              named_expression (clauses:for_clause+ | more<element>)
            | starred more<element>
          )? "]"
        | #[variant(SetOrDict)] "{" (
              expression (for_clause+ | more<element> | ":" expression (for_clause+ | more<entry>))
            | #[lookahead] walrus (for_clause+ | more<element>)
            | starred more<element>
            | "**" arithmetic more<entry>
          )? "}";

    // What may follow the first item of a list.
    #[transparent] rule more<item> = ("," item **? ",")?;
    rule entry = expression ":" expression | "**" arithmetic;
    rule for_clause = "async"? "for" target ++? "," "in" logical ("if" logical)*;

    rule slice as "an expression" = #[lookahead] walrus | "*" expression | expression bounds? | bounds;
    rule bounds = ":" expression? (":" expression?)?;

    rule arguments = "(" items:argument **? "," ")";
    rule argument as "an argument"
        = #[variant(Positional)] named_expression clauses:for_clause*
        | #[variant(ByName)] #[lookahead] NAME "=" expression
        | #[variant(Unpacked)] "*" expression
        | #[variant(UnpackedMapping)] "**" expression;

    // Strings

    rule strings = parts:(STRING | LONG_STRING | fstring)+;

    // An f-string's quotes decide what its text may hold, and its prefix whether `\N{…}` is an escape.
    rule fstring as "an f-string" = (
          quoted<F_SINGLE, SINGLE_TEXT, ESCAPE, "'">
        | quoted<F_DOUBLE, DOUBLE_TEXT, ESCAPE, "\"">
        | quoted<F_LONG_SINGLE, LONG_SINGLE_TEXT, ESCAPE, "'''">
        | quoted<F_LONG_DOUBLE, LONG_DOUBLE_TEXT, ESCAPE, "\"\"\"">
        | quoted<RF_SINGLE, SINGLE_TEXT, RAW_ESCAPE, "'">
        | quoted<RF_DOUBLE, DOUBLE_TEXT, RAW_ESCAPE, "\"">
        | quoted<RF_LONG_SINGLE, LONG_SINGLE_TEXT, RAW_ESCAPE, "'''">
        | quoted<RF_LONG_DOUBLE, LONG_DOUBLE_TEXT, RAW_ESCAPE, "\"\"\"">
    );

    #[no_skip] #[transparent]
    rule quoted<open, text, escape, close> = open (text | escape | "{{" | "}}" | field<text, escape>)* close;
    rule field<text, escape> = "{" value:value "="? conversion? ("}" | format<text, escape>);
    #[no_skip] rule conversion = "!" NAME;
    // `format` holds its field's `}`, so that nothing is skipped before it: `f"{x:#x}"` has no comment.
    #[no_skip] rule format<text, escape> = ":" (text | escape | field<text, escape>)* "}";

    token F_SINGLE = "(?i)f'";
    token F_DOUBLE = "(?i)f\"";
    token F_LONG_SINGLE = "(?i)f'''";
    token F_LONG_DOUBLE = "(?i)f\"\"\"";
    token RF_SINGLE = "(?i)(rf|fr)'";
    token RF_DOUBLE = "(?i)(rf|fr)\"";
    token RF_LONG_SINGLE = "(?i)(rf|fr)'''";
    token RF_LONG_DOUBLE = "(?i)(rf|fr)\"\"\"";
    #[contextual] token "'", "\"", "'''", "\"\"\"", "{{", "}}";
    #[contextual] token SINGLE_TEXT as "text" = r"[^'\\{}\r\n]+";
    #[contextual] token DOUBLE_TEXT as "text" = r#"[^"\\{}\r\n]+"#;
    #[contextual] token LONG_SINGLE_TEXT as "text" = r"[^'\\{}]+|'";
    #[contextual] token LONG_DOUBLE_TEXT as "text" = r#"[^"\\{}]+|""#;
    #[contextual] token ESCAPE as "an escape" = r"\\(\r\n|[^{}]|N\{[-0-9A-Za-z ]*\})?";
    #[contextual] token RAW_ESCAPE as "an escape" = r"\\(\r\n|[^{}])?";
}

/// A long string ends at three quotes like its first, which no backslash escapes.
fn close_long_string(opener: &str, rest: &str) -> Option<usize> {
    let quotes = &opener[opener.len() - 3..];
    let is_escaped =
        |at: usize| rest[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    let mut offsets = rest.match_indices(quotes.chars().next()?).map(|(at, _)| at);
    Some(offsets.find(|&at| rest[at..].starts_with(quotes) && !is_escaped(at))? + quotes.len())
}
