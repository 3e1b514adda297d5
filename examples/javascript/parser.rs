//! The syntax of ECMAScript 2022, with the additions that its Annex B makes for browsers.
//!
//! The rules follow the specification, and so does the notation:
//!
//! | The specification | Here |
//! | --- | --- |
//! | Parameters, as in `Expression[+In]` | Flags |
//! | `[no LineTerminator here]` | `!<newline>` |
//! | `[lookahead ∉ { … }]` | `!( … )`, or a trial of two tokens |
//! | Automatic semicolon insertion | The rule `semi` |
//! | The lexer's goal symbols | `#[contextual]` tokens |
//!
//! As in the specification, an expression *covers* what only a later token tells from it: the target
//! of `[a, b] = c`, and the parameters of `(a, b) => c`. `check.rs` then refuses what does not fit.

/// A node of a [`javascript::Tree`].
pub type Node<'tree> = ll1::Node<'tree, javascript::Rule>;

ll1::grammar! {
    /// JavaScript source to a lossless tree, with typed views of it.
    #[ast]
    pub mod javascript;

    // `In`: `in` is an operator, as it is everywhere but at the start of a `for`.
    // `Yield`, `Await`: the word is an operator, and no name.
    // `New`: this is the callee of a `new`, which ends before the first arguments.
    flag In, Yield, Await, New;

    pattern BLANK = r"[\t\x0B\x0C\u{FEFF}\p{Zs}]";
    pattern LINE_END = r"[\n\r\u{2028}\u{2029}]";
    pattern IN_LINE = r"[^\n\r\u{2028}\u{2029}]";
    skip r"((?&BLANK)|(?&LINE_END))+";
    skip r"//(?&IN_LINE)*";
    skip r"/\*" then close_comment;
    token HASHBANG as "`#!`" = r"#!(?&IN_LINE)*";

    // In a script, `<!--` starts a comment, and so does a `-->` that no token precedes in its line.
    // `check.rs` refuses both in a module.
    pattern SHORT_COMMENT = r"/\*([^*\n\r\u{2028}\u{2029}]|\*+[^*/\n\r\u{2028}\u{2029}])*\*+/";
    skip r"<!--" then rest_of_line;
    skip r"((?&BLANK)*(?&LINE_END))+((?&BLANK)|(?&SHORT_COMMENT))*-->" then rest_of_line;
    #[contextual] token FIRST_LINE_COMMENT as "a comment" = r"-->(?&IN_LINE)*";

    // `check.rs` looks at what the escapes of names, strings and templates stand for.
    pattern ESCAPE = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})";
    pattern NAME = r"([$_\p{ID_Start}]|(?&ESCAPE))([$\u{200C}\u{200D}\p{ID_Continue}]|(?&ESCAPE))*";
    token NAME as "a name" = r"(?&NAME)";
    token PRIVATE_NAME as "a private name" = r"#(?&NAME)";
    #[contextual] token "as", "async", "from", "get", "let", "meta", "of", "set", "static", "target";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern INTEGER = r"0|[1-9](_?[0-9])*";
    pattern MANTISSA = r"((?&INTEGER)|0[0-7]*[89][0-9]*)(\.(?&DIGITS)?)?|\.(?&DIGITS)";
    pattern WITH_RADIX = r"(?i)0x[0-9a-f](_?[0-9a-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    token NUMBER as "a number"
        = r"(?&MANTISSA)([eE][+-]?(?&DIGITS))?|((?&INTEGER)|(?&WITH_RADIX))n?|0[0-7]+";

    pattern ESCAPED = r"(?s)\\(\r\n|.)";
    token STRING as "a string" = r#""([^"\\\r\n]|(?&ESCAPED))*"|'([^'\\\r\n]|(?&ESCAPED))*'"#;

    pattern TEXT = r"([^`\\$]|\$+[^`\\${]|\$*\\(?s:.))*\$*";
    token TEMPLATE as "a template" = r"`(?&TEXT)`";
    token TEMPLATE_HEAD as "a template" = r"`(?&TEXT)\$\{";
    #[contextual] token TEMPLATE_MIDDLE as "the rest of the template" = r"\}(?&TEXT)\$\{";
    #[contextual] token TEMPLATE_TAIL as "the rest of the template" = r"\}(?&TEXT)`";

    pattern CLASS = r"\[([^\]\\\n\r\u{2028}\u{2029}]|\\(?&IN_LINE))*\]";
    pattern ATOM = r"[^*/\[\\\n\r\u{2028}\u{2029}]|\\(?&IN_LINE)|(?&CLASS)";
    #[contextual] token REGEX as "a regular expression" = r"/(?&ATOM)((?&ATOM)|\*)*/[0-9A-Za-z_$]*";

    /// A whole script.
    pub rule script = (HASHBANG | FIRST_LINE_COMMENT)? body:item[+In]*;
    /// A whole module.
    pub rule module = HASHBANG? body:module_item[+In, +Await]*;

    // Modules

    #[transparent]
    rule module_item as "a statement"
        = #[lookahead("import" !("(" | "."))] import_declaration | export_declaration | item;

    rule import_declaration
        = "import" ((default:identifier ("," imports:imports)? | imports:imports) "from")? source:STRING semi;
    rule imports
        = #[variant(NamespaceImport)] "*" "as" local:identifier
        | #[variant(NamedImports)] "{" items:import_specifier **? "," "}";
    rule import_specifier
        = #[lookahead(identifier ("," | "}"))] local:identifier
        | imported:export_name "as" local:identifier;

    rule export_declaration = "export" exports:exports;
    rule exports
        = #[variant(ExportAll)] "*" ("as" exported:export_name)? "from" source:STRING semi
        | #[variant(NamedExports)] "{" items:export_specifier **? "," "}" ("from" source:STRING)? semi
        | #[variant(DefaultExport)] "default" (
              #[lookahead("function" | "async" !<newline> "function")] function:function_expression
            | #[lookahead("class")] class:class_expression
            | value:assignment semi
          )
        | #[transparent] variable_statement
        | #[transparent] lexical_declaration
        | #[transparent] function_declaration
        | #[transparent] class_declaration;
    rule export_specifier = local:export_name ("as" exported:export_name)?;
    rule export_name as "a name" = NAME | STRING | reserved_word;

    // Statements

    /// A statement or a declaration.
    #[transparent]
    rule item as "a statement"
        = #[lookahead("let" (NAME | "yield" | "await" | "[" | "{"))] lexical_declaration
        | class_declaration
        | statement;

    rule statement as "a statement"
        = #[transparent] block
        | #[transparent] variable_statement
        // Annex B lets a function be the body of an `if` or a label.
        | #[transparent] #[lookahead("async" !<newline> "function")] function_declaration
        | #[variant(Labelled)] #[lookahead(identifier ":")] label:identifier ":" body:statement
        | #[variant(Evaluation)] !("{" | "function" | "class") value:expression semi
        | #[variant(Empty)] ";"
        | #[variant(If)] "if" "(" test:expression ")" yes:statement #[greedy] ("else" no:statement)?
        | #[variant(DoWhile)] "do" body:statement "while" "(" test:expression ")" #[greedy] ";"?
        | #[variant(While)] "while" "(" test:expression ")" body:statement
        | #[variant(For)] "for" asynchronous:(#[if(Await)] "await")? "(" head:for_head ")" body:statement
        | #[variant(Continue)] "continue" (!<newline> label:identifier)? semi
        | #[variant(Break)] "break" (!<newline> label:identifier)? semi
        | #[variant(Return)] "return" (!<newline> value:expression)? semi
        | #[variant(With)] "with" "(" object:expression ")" body:statement
        | #[variant(Switch)] "switch" "(" value:expression ")"
          "{" clauses:clause* "}"
        | #[variant(Throw)] "throw" !<newline> value:expression semi
        | #[variant(Try)] "try" body:block (catch:catch finally:finally? | finally:finally)
        | #[variant(Debugger)] "debugger" semi;

    /// A `;` may be left out before `}`, at the end, and where the next line cannot continue this one.
    #[transparent]
    rule semi = ";" | &("}" | <end>) | #[fallback] &<newline>;

    rule block = "{" body:item* "}";
    rule clause = ("case" test:expression | "default") ":" body:item*;
    rule catch = "catch" ("(" parameter:pattern ")")? body:block;
    rule finally = "finally" body:block;

    /// What stands between the parentheses of a `for`.
    rule for_head
        = start:for_start[-In] ("in" object:expression | "of" iterable:assignment | steps:for_steps)
        | steps:for_steps;
    rule for_steps = ";" test:expression? ";" update:expression?;
    #[transparent]
    rule for_start = #[lookahead("let" (NAME | "yield" | "await" | "[" | "{"))] for_declaration | expression;
    rule for_declaration = kind:("var" | "let" | "const") declarators:declarator ++ ",";

    // Declarations and patterns

    rule variable_statement = "var" declarators:declarator ++ "," semi;
    rule lexical_declaration = kind:("let" | "const") declarators:declarator ++ "," semi;
    rule declarator = target:pattern[+In] ("=" value:assignment)?;

    rule pattern as "a name or a pattern"
        = #[transparent] identifier
        | #[variant(ArrayPattern)] "[" ((items:binding | rest:rest &"]")?) ++ "," "]"
        | #[variant(ObjectPattern)] "{" (properties:binding_property | "..." rest:identifier &"}") **? "," "}";
    rule binding = target:pattern ("=" default:assignment)?;
    rule binding_property
        = #[lookahead(identifier ("," | "}" | "="))] name:identifier ("=" default:assignment)?
        | key:key ":" value:binding;
    rule rest = "..." target:pattern;

    rule identifier as "a name" = NAME | #[if(!Yield)] "yield" | #[if(!Await)] "await";
    rule reserved_word as "a name"
        = "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default"
        | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for"
        | "function" | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super"
        | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with"
        | "yield";

    // Functions

    // The name of a declaration has the flags around it, and that of an expression the function's own.
    rule function_declaration
        = "function" (
              name:identifier callable:callable[-Yield, -Await]
            | "*" name:identifier callable:callable[+Yield, -Await]
          )
        | "async" "function" (
              name:identifier callable:callable[-Yield, +Await]
            | "*" name:identifier callable:callable[+Yield, +Await]
          );
    rule function_expression
        = "function" (
              (name:identifier? callable:callable)[-Yield, -Await]
            | "*" (name:identifier? callable:callable)[+Yield, -Await]
          )
        | "async" "function" (
              (name:identifier? callable:callable)[-Yield, +Await]
            | "*" (name:identifier? callable:callable)[+Yield, +Await]
          );

    /// The parameters and the body of a function or a method.
    rule callable = parameters:parameters body:function_body;
    rule parameters = "(" (items:binding | rest:rest &")") **? "," ")";
    rule function_body = "{" body:item[+In]* "}";
    #[transparent] rule arrow_body = function_body | !"{" assignment;

    // Classes and objects

    rule class_declaration = "class" name:identifier tail:class_tail;
    rule class_expression = "class" name:identifier? tail:class_tail;
    rule class_tail = ("extends" base:operand[-New])? "{" (members:class_member | ";")* "}";
    rule class_member
        = #[lookahead("static" (key_start | "*" | "{"))] is_static:"static" (block:static_block | definition:definition)
        | definition:definition;
    rule static_block = "{" body:item[-Yield, +Await]* "}";

    #[left_factor]
    rule definition
        = #[variant(Field)] key:key ("=" value:initializer)? semi
        | #[variant(ClassMethod)] key:key callable:callable[-Yield, -Await]
        | #[transparent] #[lookahead(modifier)] special_method;
    rule initializer = value:assignment[-Yield, -Await];

    #[left_factor]
    rule property
        // With a default, it can only be part of a pattern.
        = #[variant(Shorthand)] #[lookahead(identifier ("," | "}" | "="))] name:identifier ("=" default:assignment)?
        | #[variant(Pair)] key:key ":" value:assignment
        | #[variant(Method)] key:key callable:callable[-Yield, -Await]
        | #[transparent] #[lookahead(modifier)] special_method
        | #[transparent] spread;

    /// A getter, a setter, a generator or an asynchronous method.
    rule special_method
        = accessor:("get" | "set") key:key callable:callable[-Yield, -Await]
        | "*" key:key callable:callable[+Yield, -Await]
        | "async" (key:key callable:callable[-Yield, +Await] | "*" key:key callable:callable[+Yield, +Await]);

    rule key as "a property name" = NAME | PRIVATE_NAME | STRING | NUMBER | reserved_word | "[" computed:assignment "]";

    // For trials: `get`, `set`, `async` and `static` are themselves the key, unless another follows.
    rule modifier = ("get" | "set") key_start | "async" !<newline> ("*" | key_start);
    rule key_start = NAME | PRIVATE_NAME | STRING | NUMBER | reserved_word | "[";

    // Expressions, from the loosest to the tightest. A rule that only passes one on has no node.

    rule expression as "an expression"
        = #[left] #[variant(Sequence)] left:expression "," right:assignment
        | #[transparent] assignment;

    #[left_factor]
    rule assignment as "an expression"
        = #[variant(Assign)] target:binary operator:assigning value:assignment
        | #[variant(Conditional)] test:binary "?" yes:assignment[+In] ":" no:assignment
        | #[variant(Arrow)] parameters:binary !<newline> "=>" body:arrow_body[-Yield, -Await]
        // This is the one long trial. `async (a)` may be a call, and the flags of the body depend on it.
        | #[variant(AsyncArrow)] #[lookahead("async" !<newline> (identifier | parameters)[+In, +Await] "=>")]
          "async" (name:identifier | parameters:parameters)[+In, +Await] !<newline> "=>" body:arrow_body[-Yield, +Await]
        // The trial makes `of` a name in `for (yield of`, where it could also be the keyword.
        | #[variant(Yield)] #[if(Yield)] "yield" #[lookahead(NAME)] (!<newline> delegates:"*"? value:assignment)?
        | #[transparent] binary;
    #[transparent]
    rule assigning as "an operator"
        = "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "**=" | "<<=" | ">>=" | ">>>=" | "&=" | "|=" | "^="
        | "&&=" | "||=" | "??=";

    rule binary as "an expression"
        = #[left(1)] #[variant(Coalesce)] left:binary op<"??"> right:binary
        | #[left(2)] #[variant(Or)] left:binary op<"||"> right:binary
        | #[left(3)] #[variant(And)] left:binary op<"&&"> right:binary
        | #[left(4)] #[variant(BitOr)] left:binary op<"|"> right:binary
        | #[left(5)] #[variant(BitXor)] left:binary op<"^"> right:binary
        | #[left(6)] #[variant(BitAnd)] left:binary op<"&"> right:binary
        | #[left(7)] #[variant(Equality)] left:binary op<("==" | "!=" | "===" | "!==")> right:binary
        | #[left(8)] #[variant(Relation)] left:binary op<("<" | ">" | "<=" | ">=" | "instanceof")> right:binary
        | #[left(8)] #[variant(In)] #[if(In)] left:binary op<"in"> right:binary
        | #[left(9)] #[variant(Shift)] left:binary op<("<<" | ">>" | ">>>")> right:binary
        | #[left(10)] #[variant(Sum)] left:binary op<("+" | "-")> right:binary
        | #[left(11)] #[variant(Product)] left:binary op<("*" | "/" | "%")> right:binary
        | #[right(12)] #[variant(Power)] left:binary op<"**"> right:binary
        | #[prefix(13)] #[variant(Unary)] operator:("delete" | "void" | "typeof" | "+" | "-" | "~" | "!") value:binary
        | #[prefix(13)] #[variant(Await)] #[if(Await)] "await" value:binary
        | #[prefix(13)] #[variant(Prefix)] operator:("++" | "--") target:binary
        | #[left(14)] #[variant(Postfix)] target:binary !<newline> operator:("++" | "--")
        // The left side of `#a in b`.
        | #[variant(Brand)] #[if(In)] PRIVATE_NAME &"in"
        | #[transparent] operand[+In, -New];
    // Errors list all of these under one name.
    #[transparent] rule op<sign> as "an operator" = sign;

    /// What the specification calls a `LeftHandSideExpression`.
    // The operators are greedy for the callee of `new`: `new a.b` is not `(new a).b`.
    rule operand as "an expression"
        = #[left] #[greedy] #[variant(Member)] object:operand "." name:(NAME | PRIVATE_NAME | reserved_word)
        | #[left] #[greedy] #[variant(Index)] object:operand "[" index:expression "]"
        | #[left] #[greedy] #[variant(Tagged)] tag:operand template:template
        | #[left] #[variant(Call)] #[if(!New)] callee:operand arguments:arguments
        // `?.` is two tokens, since `a?.5:b` is a conditional.
        | #[left] #[variant(Optional)] #[if(!New)] #[lookahead("?" ".")] object:operand "?" dot:"."
          (name:(NAME | PRIVATE_NAME | reserved_word) | "[" index:expression "]" | arguments:arguments)
        | #[transparent] identifier
        | #[variant(This)] "this"
        | #[variant(Super)] "super" (&("." | "[") | #[if(!New)] &"(")
        | #[variant(Literal)] (NUMBER | STRING | REGEX | "null" | "true" | "false")
        | #[transparent] template
        | #[variant(Array)] "[" (items:(assignment | spread)?) ++ "," "]"
        | #[variant(Object)] "{" properties:property **? "," "}"
        // This covers the parameters of an arrow.
        | #[variant(Parenthesized)] "(" (items:assignment | rest:rest &")") **? "," ")"
        | #[transparent] #[lookahead("async" !<newline> "function")] function_expression
        | #[transparent] class_expression
        | #[variant(New)] "new" callee:operand[+New] #[greedy] arguments:arguments?
        | #[variant(NewTarget)] #[lookahead("new" ".")] "new" "." "target"
        | #[variant(ImportCall)] #[if(!New)] "import" "(" source:assignment ")"
        | #[variant(ImportMeta)] #[lookahead("import" ".")] "import" "." "meta";

    rule arguments = "(" items:(assignment | spread) **? "," ")";
    rule spread = "..." value:assignment;
    rule template = TEMPLATE | TEMPLATE_HEAD values:expression ++ TEMPLATE_MIDDLE TEMPLATE_TAIL;
}

const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find(LINE_ENDS).unwrap_or(rest.len()))
}

/// A comment ends at `*/`. If it holds a line end, a `-->` after it starts a comment, which it takes too.
fn close_comment(_: &str, rest: &str) -> Option<usize> {
    let end = rest.match_indices('/').find(|&(at, _)| rest[..at].ends_with('*'))?.0 + 1;
    if !rest[..end].contains(LINE_ENDS) {
        return Some(end);
    }
    let is_blank =
        |c: char| c == '\u{FEFF}' || c.is_whitespace() && c != '\u{85}' && !LINE_ENDS.contains(&c);
    let mut after = rest[end..].trim_start_matches(is_blank);
    while let Some((comment, next)) = after.strip_prefix("/*").and_then(|it| it.split_once("*/"))
        && !comment.contains(LINE_ENDS)
    {
        after = next.trim_start_matches(is_blank);
    }
    if after.starts_with("-->") {
        Some(rest.len() - after.len() + rest_of_line("", after)?)
    } else {
        Some(end)
    }
}
