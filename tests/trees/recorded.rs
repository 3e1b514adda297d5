//! Trees of valid text, which generated code builds. Under `check-trees-in-tests`, each call also compares
//! its tree with the machine's.

use crate::brief;

ll1::grammar! {
    #[ast]
    mod lang;
    skip r"[ \n]+";
    skip r"#[^\n]*";
    token NAME = "[a-z]+";

    pub rule file = items:item*;
    rule item = "@" marks value:expr ";";
    rule marks = "!"? flags;
    rule flags = "?"*;
    pub rule expr
        = #[left(1)] left:expr "+" right:expr
        | #[right(2)] expr "^" expr
        | #[left(3)] #[transparent] expr "'"
        | #[transparent] atom;
    rule atom = NAME | "(" expr ")";
    pub rule list = "." | NAME list;
    #[transparent] pub rule both = atom atom;
}

fn joined(tree: &lang::Tree<'_>) -> String {
    assert!(tree.errors().is_empty(), "{}", tree.errors()[0]);
    tree.tokens().map(|leaf| leaf.text()).collect()
}

/// The spans of the root and of its first descendants.
fn left_edge(tree: &lang::Tree<'_>) -> Vec<std::ops::Range<usize>> {
    let nodes = std::iter::successors(Some(tree.root()), |node| node.children().next());
    nodes.map(|node| node.span()).collect()
}

#[test]
fn a_chain_of_any_length_nests_to_the_left() {
    // A long operand is given room for several operators, of which some stay unused.
    for operators in (0..100).chain([5000]) {
        let input = format!("a{}", " + b".repeat(operators));
        let tree = lang::tree::expr(&input);
        let mut spans = left_edge(&tree);
        spans.dedup();
        assert_eq!(spans, Vec::from_iter((0..=operators).rev().map(|count| 0..1 + 4 * count)));
        assert_eq!(joined(&tree), input);
    }
}

#[test]
fn transparent_operators_leave_their_tokens_in_a_long_chain() {
    let input = format!("(a{})", "'' + b'".repeat(50));
    let tree = lang::tree::expr(&input);
    let sums = tree.root().descendants().filter(|node| node.token(lang::Token::Plus).is_some());
    assert_eq!((sums.count(), joined(&tree)), (50, input));
}

#[test]
fn what_is_too_deep_for_generated_code_still_has_its_tree() {
    for depth in [10, 80, 130, 260, 20_000] {
        let input = format!("{}a{}", "(".repeat(depth), " + b)".repeat(depth));
        let tree = lang::tree::expr(&input);
        let atoms = tree.root().descendants().filter(|node| node.rule() == lang::Rule::atom);
        assert_eq!((atoms.count(), joined(&tree)), (2 * depth + 1, input));
    }
}

#[test]
fn each_round_of_a_tail_call_has_its_node() {
    let input = format!("{}.", "a ".repeat(3000));
    let tree = lang::tree::list(&input);
    assert_eq!(left_edge(&tree), Vec::from_iter((0..=3000).map(|count| 2 * count..input.len())));
}

#[test]
fn empty_nodes_lie_before_skipped_text() {
    let tree = lang::tree::file("@ # one\n # two\n a;");
    let empty = tree.root().descendants().filter(|node| node.span().is_empty());
    let empty: Vec<_> = empty.map(|node| (node.rule(), node.span())).collect();
    assert_eq!(empty, [(lang::Rule::marks, 1..1), (lang::Rule::flags, 1..1)]);
    let skipped = tree.tokens().filter(|leaf| leaf.is_skipped()).map(|leaf| leaf.text());
    assert_eq!(Vec::from_iter(skipped), [" ", "# one", "\n ", "# two", "\n "]);
}

#[test]
fn the_root_has_a_node_around_all_text() {
    let input = "\u{FEFF} # one\na (b) # two";
    let tree = lang::tree::both(input);
    assert_eq!(brief(tree.root()), "both(atom(a) atom(( atom(b) )))");
    assert_eq!((tree.root().span(), joined(&tree)), (0..input.len(), input.to_owned()));
    assert_eq!(brief(lang::tree::file(" # nothing").root()), "file()");
}

#[test]
#[should_panic(expected = "the recorder gave up (Limit) on valid text")]
fn the_check_fails_if_the_recorder_gives_up_on_valid_text() {
    ll1::__private::cross_check(Err(ll1::__private::Refusal::Limit), lang::tree::expr("a"));
}

#[test]
fn blanks_after_a_byte_order_mark_have_a_leaf_of_their_own_in_an_empty_input() {
    let tree = lang::tree::file("\u{FEFF} ");
    let leaves = tree.root().walk().filter(|event| matches!(event, ll1::Event::Leaf(_)));
    assert_eq!(leaves.count(), 2);
}
