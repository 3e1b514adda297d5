//! What the report says of a `grammar!` beyond its BNF.

use ll1_core::RuleId;
use ll1_syntax::Checked;
use railroad::svg::encode_minimal as escaped;

use super::Page;

impl Page<'_> {
    /// The section on the choices that look past one token, if there are any.
    pub(super) fn lookahead(&self) -> String {
        let choices = self.document.further_choices();
        let notes = choices.iter().map(|choice| self.document.describe(choice));
        let cards = notes.enumerate().map(|(index, note)| self.card(&note, "lookahead", index));
        section("lookahead", "Choices that look past one token", &cards.collect::<String>())
    }

    /// The section on the tokens that depend on their place, if there are any.
    pub(super) fn contextual_tokens(&self) -> String {
        let Some(Checked { program, lexicon, .. }) = self.document.checked() else {
            return String::new();
        };
        let soft_keywords = lexicon.as_ref().map_or(&[][..], |lexicon| &lexicon.soft_keywords);
        let contextual = self.document.tokens().filter(|&token| {
            let is_soft = soft_keywords.iter().any(|&(keyword, _)| keyword == token);
            program.tokens[token.index()].is_contextual && !is_soft
        });
        let soft_keywords = soft_keywords.iter().map(|&(keyword, other)| {
            format!("{} (elsewhere {})", self.symbol(keyword), self.symbol(other))
        });
        let layout = program.layout.iter().flat_map(|layout| layout.tokens);
        let groups = [
            ("Contextual", self.symbols(contextual)),
            ("Soft keywords", soft_keywords.collect()),
            ("Indentation", self.symbols(layout)),
        ];
        let entries =
            groups.iter().filter(|(_, tokens)| !tokens.is_empty()).map(|(term, tokens)| {
                format!("<dl><dt>{term}</dt><dd>{}</dd></dl>\n", tokens.join(", "))
            });
        section("tokens", "Tokens that depend on their place", &entries.collect::<String>())
    }

    /// The tags for the attributes and the `as` name of a written rule.
    pub(super) fn notation_tags(&self, id: RuleId) -> Vec<String> {
        let Some(Checked { syntax, program, .. }) = self.document.checked() else {
            return Vec::new();
        };
        let rule = &program.rules[program.rules.partition_point(|rule| rule.id < id)];
        let alias = syntax.rules[rule.declaration].alias.as_ref();
        let alias = alias.map(|alias| format!("as “{}”", escaped(alias)));
        rule.no_skip.then(|| "no_skip".to_owned()).into_iter().chain(alias).collect()
    }
}

fn section(id: &str, title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("<h2 id=\"{id}\">{title}</h2>\n{body}") }
}
