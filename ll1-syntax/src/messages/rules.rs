//! Attributes, bindings and parameters that do not fit their rule, and grammars past a limit.

use crate::ast::{Attributes, Name, Operator};
use crate::diagnostic::{Diagnostic, Place};

pub fn option_needs_text(place: Place) -> Diagnostic {
    let headline = "this attribute is for the built-in lexer, and the grammar has an `extern` one";
    Diagnostic::error(place, headline)
}

pub fn two_lexers(external: Place) -> Diagnostic {
    Diagnostic::error(external, "a grammar with an `extern` lexer takes no `token` or `skip`")
        .help("list every token in the `extern` block")
}

pub fn skipped_byte_order_mark(literal: Place, rule: &Attributes) -> Diagnostic {
    let headline =
        "this literal cannot match at the start of the input, where a byte-order mark is skipped";
    Diagnostic::advice("keep_bom", &rule.lints, literal, headline)
        .help("put `#[keep_bom]` on the `mod` line")
}

pub fn no_text(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`$` gives text, and an `extern` lexer has none")
        .help("`@` gives the span, with which you can slice your own source")
}

pub fn named_like_the_table(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, "the generated module already has a `GRAMMAR`: its table")
        .help("choose another name for this `pub` rule")
}

pub fn public_with_parameters(rule: &Name) -> Diagnostic {
    let name = &rule.ident;
    Diagnostic::error(rule.place, format!("`{name}` has parameters, so it cannot be `pub`"))
        .help(format!("add a `pub` rule that calls `{name}<…>` with its arguments"))
}

pub fn greedy_without_choice(place: Place) -> Diagnostic {
    Diagnostic::error(place, "`#[greedy]` goes on an optional or repeated item, or on an operator")
        .help("put it on the `?`, `*`, `+` or list that should take the token")
}

pub fn binding_hides_parameter(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("`{}` is already a parameter of the module", name.text))
        .help("give the binding another name")
}

pub fn bound_twice(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("`{}` is bound twice in this alternative", name.text))
        .help("give each value a name of its own")
}

pub fn level_missing(operator: Operator) -> Diagnostic {
    let attribute = operator.fixity.attribute();
    let headline = "this operator needs a level, since others in its rule have one";
    Diagnostic::error(operator.place, headline)
        .help(format!("write `#[{attribute}(N)]`; a higher `N` binds tighter"))
}

pub fn not_a_prefix(operator: Operator, rule: &Name, starts_with_rule: bool) -> Diagnostic {
    let name = &rule.text;
    let headline =
        format!("a `#[prefix]` alternative must end with `{name}` and start with something else");
    Diagnostic::error(operator.place, headline).help(if starts_with_rule {
        "for an infix or postfix operator, write `#[left]`, `#[right]` or `#[nonassoc]`"
    } else {
        "remove the attribute: with no operand at its end, the alternative needs no precedence"
    })
}

pub fn not_an_infix(operator: Operator, rule: &Name, ends_with_rule: bool) -> Diagnostic {
    let (attribute, name) = (operator.fixity.attribute(), &rule.text);
    let headline = format!("a `#[{attribute}]` alternative must start with its own rule, `{name}`");
    Diagnostic::error(operator.place, headline).help(if ends_with_rule {
        format!(
            "make `{name}` its left operand or, for an operator that has none, write `#[prefix]`"
        )
    } else {
        format!("make `{name}` its left operand, as in `#[{attribute}] {name} \"+\" {name}`")
    })
}

pub fn operator_without_token(place: Place, rule: &Name) -> Diagnostic {
    Diagnostic::error(place, format!("an operator needs something after its left `{}`", rule.text))
}

pub fn mixed_level(operator: Operator, first: Operator) -> Diagnostic {
    let (this, that) = (operator.fixity.attribute(), first.fixity.attribute());
    let headline = format!("`#[{this}]` and `#[{that}]` operators cannot share a level");
    Diagnostic::error(operator.place, headline)
        .help("give one of them a level of its own, to say which binds tighter")
        .also(first.place, format!("the `#[{that}]` operator of that level is here"))
}

pub fn endless_expansion(call: Place, rule: &Name) -> Diagnostic {
    let headline =
        format!("`{}` would expand without end: each use passes on a larger argument", rule.text);
    Diagnostic::error(call, headline)
        .help("a rule that leads back to itself must pass its parameters on unchanged")
}

pub fn expansion_too_large(call: Place, argument: usize, total: usize) -> Diagnostic {
    Diagnostic::error(call, "rules with parameters expand too far here")
        .note(format!(
            "the limits are {argument} items in an argument and {total} in all instances"
        ))
        .help("move a large argument into a rule of its own")
}

pub fn type_unknown(rule: &Name) -> Diagnostic {
    let headline = format!(
        "`{}` leads back to itself, so the types of its arguments must be known",
        rule.text
    );
    Diagnostic::error(rule.place, headline)
        .help("in place of a group with an action, pass it a rule that declares its type")
}

pub fn type_too_large(call: Place, limit: usize) -> Diagnostic {
    let headline =
        format!("the type of an argument here is too large: the limit is {limit} tokens");
    Diagnostic::error(call, headline)
        .help("move the argument into a rule of its own, whose type has a short name")
}

pub fn copies_too_large(rule: &Name, depth: usize, items: usize) -> Diagnostic {
    let headline =
        format!("`{}` expands too far, since the types of its arguments are not known", rule.text);
    Diagnostic::error(rule.place, headline)
        .note(format!(
            "such a rule is copied to each call; the limits are {depth} levels and {items} items"
        ))
        .help("in place of a group with an action, pass it a rule that declares its type")
}

pub fn factored_too_deep(rule: &Name, limit: usize) -> Diagnostic {
    let headline =
        format!("the alternatives of `{}` part too many times: the limit is {limit}", rule.text);
    Diagnostic::error(rule.place, headline).help("write their growing common start as a repetition")
}

pub fn too_large(place: Place, limit: usize) -> Diagnostic {
    Diagnostic::error(place, "the grammar is too large")
        .note(format!("the limit is {limit} each of tokens, rules and alternatives, groups and repetitions included"))
}

pub fn table_too_large(place: Place, limit: usize) -> Diagnostic {
    Diagnostic::error(place, "the grammar's table is too large").note(format!(
        "the limit is {limit} tokens in the FIRST sets of all rules, groups and repetitions"
    ))
}
