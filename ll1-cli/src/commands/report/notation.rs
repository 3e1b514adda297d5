//! What the report says of a `grammar!` beyond its BNF.

use ll1_core::{RuleId, TokenId};
use railroad::svg::encode_minimal as escaped;

use super::Page;

impl Page<'_> {
    /// The section on the choices that look past one token, if there are any.
    pub(super) fn lookahead(&self) -> String {
        let choices = self.document.further_choices();
        let cards = choices
            .iter()
            .enumerate()
            .map(|(index, choice)| self.card(&self.document.describe(choice), "lookahead", index));
        section("lookahead", "Choices that look past one token", &cards.collect::<String>())
    }

    /// The section on the tokens that depend on their place, if there are any.
    pub(super) fn contextual_tokens(&self) -> String {
        let Some(invocation) = self.document.invocation() else { return String::new() };
        let (program, lexicon) = (&invocation.checked.program, &invocation.checked.lexicon);
        let name = |token: TokenId| self.symbol(token.into());
        let soft_keywords = lexicon.as_ref().map_or(&[][..], |lexicon| &lexicon.soft_keywords);
        let contextual = program.grammar.tokens().filter(|&token| {
            let is_soft = soft_keywords.iter().any(|&(keyword, _)| keyword == token);
            program.tokens[token.index()].is_contextual && !is_soft
        });
        let soft_keywords = soft_keywords
            .iter()
            .map(|&(keyword, other)| format!("{} (elsewhere {})", name(keyword), name(other)));
        let layout = program.layout.iter().flat_map(|layout| layout.tokens);
        let groups: [(_, Vec<_>); 3] = [
            ("Contextual", contextual.map(name).collect()),
            ("Soft keywords", soft_keywords.collect()),
            ("Indentation", layout.map(name).collect()),
        ];
        let entries =
            groups.iter().filter(|(_, tokens)| !tokens.is_empty()).map(|(term, tokens)| {
                format!("<dl><dt>{term}</dt><dd>{}</dd></dl>\n", tokens.join(", "))
            });
        section("tokens", "Tokens that depend on their place", &entries.collect::<String>())
    }

    /// The tags for the attributes and the `as` name of a named rule.
    pub(super) fn notation_tags(&self, id: RuleId) -> Vec<String> {
        let Some(invocation) = self.document.invocation() else { return Vec::new() };
        let (syntax, program) = (&invocation.checked.syntax, &invocation.checked.program);
        let rule = &program.rules[program.origins[id.index()].owner];
        let alias = syntax.rules[rule.declaration].alias.as_ref();
        let alias = alias.map(|alias| format!("as “{}”", escaped(alias)));
        rule.no_skip.then(|| "no_skip".to_owned()).into_iter().chain(alias).collect()
    }
}

fn section(id: &str, title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("<h2 id=\"{id}\">{title}</h2>\n{body}") }
}
