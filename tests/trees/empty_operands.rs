//! With `#[left_factor]`, an empty last operand takes the operators that bind tighter.

use ll1::{Node, Syntax};

ll1::grammar! {
    mod plain;

    #[left_factor]
    pub rule e -> String
        = #[nonassoc(1)] a:e "<" b:e        { format!("[{a}<{b}]") }
        | #[left(2)] a:e "+" n:$"~"? b:e    { format!("[{a}+{n}{b}]") }
        | #[left(2)] a:e "+" n:$"~"? "!"    { format!("[{a}+{n}!]") }
        | #[left(2)] a:e "+" "?"            { format!("[{a}+?]") }
        | #[left(3)] a:e "*" b:e            { format!("[{a}*{b}]") }
        | #[nonassoc(1)] a:e "<" "?"        { format!("[{a}<?]") }
        | "x"                               { "[x]".into() }
        | ()                                { "[]".into() };
}

ll1::grammar! {
    mod soft;
    token ID = "[a-z]";
    #[contextual] token "k";

    #[left_factor]
    pub rule e -> String
        = #[left(1)] #[lookahead] a:e "k" "!" { format!("[{a}k!]") }
        | #[left(2)] a:e "+" b:e              { format!("[{a}+{b}]") }
        | #[left(2)] a:e "+" "?"              { format!("[{a}+?]") }
        | #[left(3)] a:e n:ID "." b:e         { format!("[{a}{n}.{b}]") }
        | "1"                                 { "[1]".into() }
        | ()                                  { "[]".into() };
}

/// The text of `node`, with each node in brackets.
fn bracketed<R: Syntax<Text = str>>(node: Node<'_, R>) -> String {
    let parts = node.elements().map(|element| match element {
        ll1::Element::Node(child) => bracketed(child),
        ll1::Element::Leaf(leaf) => leaf.text().to_owned(),
    });
    format!("[{}]", parts.collect::<String>())
}

/// The tree and the actions must agree on each text of up to `$length` characters from `$alphabet`.
macro_rules! agree {
    ($module:ident, $alphabet:literal, $length:literal) => {
        let mut inputs = vec![String::new()];
        for _ in 0..$length {
            let longer = |input| $alphabet.chars().map(move |next| format!("{input}{next}"));
            inputs = inputs.iter().flat_map(longer).collect();
            for input in &inputs {
                let tree = $module::tree::e(input);
                let shape = match tree.errors().first() {
                    Some(error) => Err(error.to_string()),
                    None => Ok(bracketed(tree.root())),
                };
                assert_eq!(shape, $module::e(input).map_err(|error| error.to_string()), "{input}");
            }
        }
    };
}

#[test]
fn a_tree_nests_as_the_actions_do() {
    assert_eq!(bracketed(plain::tree::e("x+*x").root()), "[[x]+[[]*[x]]]");
    agree!(plain, "x<+*~!", 4);
}

#[test]
fn a_tree_nests_as_the_actions_do_where_an_operator_starts_with_a_soft_keyword_as_a_name() {
    assert_eq!(bracketed(soft::tree::e("1+k.1").root()), "[[1]+[[]k.[1]]]");
    agree!(soft, "1+ka.!", 4);
}

#[test]
#[ignore = "slow in a debug build"]
fn longer_texts_nest_as_the_actions_do() {
    agree!(plain, "x<+*~!", 5);
    agree!(soft, "1+ka.!", 5);
}
