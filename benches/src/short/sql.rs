//! A part of SQL to an AST, and seeded statements of it.

#![allow(dead_code, reason = "the AST is only built")]

pub enum Statement<'input> {
    Select(Select<'input>),
    Insert {
        table: &'input str,
        columns: Vec<&'input str>,
        rows: Vec<Vec<Expr<'input>>>,
    },
    Update {
        table: &'input str,
        changes: Vec<(&'input str, Expr<'input>)>,
        filter: Option<Expr<'input>>,
    },
    Delete {
        table: &'input str,
        filter: Option<Expr<'input>>,
    },
}

pub struct Select<'input> {
    columns: Vec<(Expr<'input>, Option<&'input str>)>,
    table: &'input str,
    joins: Vec<(&'input str, Expr<'input>)>,
    filter: Option<Expr<'input>>,
    order: Option<Vec<(Expr<'input>, bool)>>,
    limit: Option<&'input str>,
}

pub enum Expr<'input> {
    Binary(Box<Self>, &'input str, Box<Self>),
    Not(Box<Self>),
    Column(Option<&'input str>, &'input str),
    Call(&'input str, Vec<Self>),
    Literal(&'input str),
}

fn binary<'input>(left: Expr<'input>, sign: &'input str, right: Expr<'input>) -> Expr<'input> {
    Expr::Binary(Box::new(left), sign, Box::new(right))
}

ll1::grammar! {
    #[ignore_case]
    pub mod sql;

    skip r"[ \t\r\n]+";
    skip r"--[^\n]*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r"'([^']|'')*'";

    pub rule statement -> Statement<'input>
        = select:select { Statement::Select(select) }
        | "insert" "into" table:NAME "(" columns:NAME ++ "," ")" "values" rows:row ++ ","
          { Statement::Insert { table, columns, rows } }
        | "update" table:NAME "set" changes:change ++ "," filter:filter?
          { Statement::Update { table, changes, filter } }
        | "delete" "from" table:NAME filter:filter? { Statement::Delete { table, filter } };

    rule select -> Select<'input>
        = "select" columns:column ++ "," "from" table:NAME joins:join* filter:filter?
          order:("order" "by" keys:sort_key ++ "," { keys })? limit:("limit" count:NUMBER { count })?
          { Select { columns, table, joins, filter, order, limit } };

    rule column -> (Expr<'input>, Option<&'input str>) = value:expr alias:("as" name:NAME { name })? { (value, alias) };
    rule join -> (&'input str, Expr<'input>) = "join" table:NAME "on" condition:expr { (table, condition) };
    rule filter -> Expr<'input> = "where" condition:expr { condition };
    rule sort_key -> (Expr<'input>, bool) = key:expr descends:"desc"? { (key, descends.is_some()) };
    rule row -> Vec<Expr<'input>> = "(" values:expr ++ "," ")" { values };
    rule change -> (&'input str, Expr<'input>) = name:NAME "=" value:expr { (name, value) };

    #[left_factor]
    rule expr -> Expr<'input>
        = #[left(1)] a:expr sign:"or" b:expr { binary(a, sign, b) }
        | #[left(2)] a:expr sign:"and" b:expr { binary(a, sign, b) }
        | #[prefix(3)] "not" a:expr { Expr::Not(Box::new(a)) }
        | #[left(4)] a:expr sign:("=" | "<>" | "<" | "<=" | ">" | ">=" | "like") b:expr { binary(a, sign, b) }
        | #[left(5)] a:expr sign:("+" | "-") b:expr { binary(a, sign, b) }
        | #[left(6)] a:expr sign:("*" | "/") b:expr { binary(a, sign, b) }
        | name:NAME { Expr::Column(None, name) }
        | table:NAME "." name:NAME { Expr::Column(Some(table), name) }
        | name:NAME "(" arguments:expr ** "," ")" { Expr::Call(name, arguments) }
        | text:(NUMBER | STRING | "null") { Expr::Literal(text) }
        | "(" inner:expr ")" { inner };
}

/// A random statement, of any length.
pub fn statement(rng: &mut fastrand::Rng) -> String {
    const FORMS: [&str; 7] = [
        "SELECT $, $ FROM @ WHERE $ ? $ AND $ ? # ORDER BY @ DESC LIMIT 10",
        "SELECT $, $ AS @ FROM @ JOIN @ ON $ = $ WHERE $ ? #",
        "SELECT @, @, @ FROM @ WHERE ($ ? # OR $ ? #) AND NOT @",
        "SELECT $ * # + $ AS @ FROM @ WHERE $ ? #",
        "INSERT INTO @ (@, @, @, @) VALUES (#, #, #, #)",
        "UPDATE @ SET @ = #, @ = $ + 1 WHERE $ ? # AND $ ? #",
        "DELETE FROM @ WHERE $ ? # AND $ ? $ OR $ ? #",
    ];
    const NAMES: [&str; 10] = [
        "id",
        "name",
        "users",
        "orders",
        "created_at",
        "total",
        "customer_id",
        "status",
        "price",
        "items",
    ];
    fn fill(form: &str, rng: &mut fastrand::Rng) -> String {
        let part = |mark| {
            let forms: &[&str] = match mark {
                '@' => &NAMES,
                '$' => &["@", "@", "@.@", "max(@)"],
                '#' => &["1", "250", "19.99", "'open'", "'2024-01-31'", "NULL"],
                '?' => &["=", "=", "<>", "<", ">=", "LIKE"],
                _ => return String::from(mark),
            };
            fill(forms[rng.usize(..forms.len())], rng)
        };
        form.chars().map(part).collect()
    }
    fill(FORMS[rng.usize(..FORMS.len())], rng)
}
