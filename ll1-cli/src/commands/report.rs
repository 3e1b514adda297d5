//! `ll1 report`: one HTML page that needs no script, font or network.

mod diagram;
mod notation;

use std::collections::BTreeMap;

use ll1_core::{ProductionId, RuleId, Symbol, TokenSet};
use railroad::svg::encode_minimal as escaped;

use crate::diagnostic::{Diagnostic, Severity};
use crate::document::{Document, Predictions};
use crate::grammar::columns::Column;
use crate::grammar::spelling::{Labels, by_line};
use crate::limits;

/// About how many bytes of SVG one symbol takes.
const BYTES_PER_SYMBOL: usize = 600;
/// With up to this many tokens, a table cell shows its production in full. With more, it shows the production's number.
const SPELLED_COLUMNS: usize = 12;

pub fn page(document: &Document) -> Result<String, Diagnostic> {
    let lengths = document.set_lengths().map(|len| len + "<code></code> ".len());
    let diagrams = document.grammar.size() * BYTES_PER_SYMBOL;
    limits::check_output("the report", lengths.chain([diagrams]))?;
    let table = Predictions::new(document)?;
    table.check_as_matrix()?;
    let page = Page::new(document);

    let starts = page.symbols(document.starts()).join(", ");
    let mut rules =
        BTreeMap::from_iter(document.written_rules().iter().map(|&id| (id, Vec::new())));
    for copy in page.order.chunk_by(|_, &next| document.is_helper(next)) {
        rules.entry(document.written_rule(copy[0])).or_default().push(copy);
    }
    Ok(format!(
        include_str!("report/page.html"),
        style = include_str!("report/style.css"),
        name = escaped(&document.source.name),
        class = if document.is_accepted() { "good" } else { "bad" },
        verdict = document.verdict(),
        summary = format_args!("{}. Starts at {starts}.", document.summary()),
        index = Vec::from_iter(rules.keys().map(|&rule| page.link(rule))).join("\n") + "\n",
        conflicts = page.conflicts(),
        lookahead = page.lookahead(),
        tokens = page.contextual_tokens(),
        rules = rules.iter().map(|(&rule, copies)| page.rule(rule, copies)).collect::<String>(),
        table = page.table(&table),
    ))
}

/// The URL fragment of a written rule's section. It avoids the rule's name, which may hold any character.
fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

struct Page<'a> {
    document: &'a Document<'a>,
    labels: Labels<'a>,
    order: Vec<RuleId>,
    /// For each production, its number from 1 in the order of the page.
    numbers: Vec<usize>,
    /// For each named rule, the named rules that use it. Each of those is one copy.
    users: Vec<Vec<RuleId>>,
    errors: Vec<Diagnostic>,
}

impl<'a> Page<'a> {
    fn new(document: &'a Document) -> Self {
        let (grammar, order) = (&document.grammar, document.rules_in_order());
        let (mut numbers, mut users) =
            (vec![0; grammar.production_count()], vec![Vec::new(); grammar.rule_count()]);
        let productions = order.iter().flat_map(|&rule| grammar.alternatives(rule));
        for (number, &production) in (1..).zip(productions) {
            numbers[production.index()] = number;
            let user = document.owner(grammar.rule_of(production));
            for (_, used) in grammar.rules_in(production) {
                if used != user && users[used.index()].last() != Some(&user) {
                    users[used.index()].push(user);
                }
            }
        }
        let mut errors = document.findings();
        errors.retain(|finding| finding.severity != Severity::Warning);
        Self { document, labels: document.labels(), order, numbers, users, errors }
    }

    fn conflicts(&self) -> String {
        if self.document.is_ll1() {
            return "<p>None: the next token always decides.</p>\n".to_owned();
        } else if self.errors.is_empty() {
            return "<p>None: where the next token cannot decide, \
                <a href=\"#lookahead\">looking further</a> does.</p>\n"
                .to_owned();
        }
        let errors = self.errors.iter().enumerate();
        errors.map(|(index, error)| self.card(error, "conflict", index)).collect()
    }

    /// A diagnostic as a card of the CSS `class`. `index` numbers it among the cards of that class.
    fn card(&self, error: &Diagnostic, class: &str, index: usize) -> String {
        let source = self.document.source;
        let place =
            error.labels.first().map(|(span, _)| format!("Line {}", source.line_at(span.start)));
        let rule = error.rule.map(|rule| format!(", in {}", self.link(rule)));
        let title = error.title.split('`').enumerate().map(|(part, text)| match escaped(text) {
            text if part % 2 == 1 => format!("<code>{text}</code>"),
            text => text.into_owned(),
        });
        // A name may itself hold a backtick, and then the backticks cannot be paired.
        let has_pairs =
            error.title.matches('`').count().is_multiple_of(2) && !error.title.contains("``");
        let title = if has_pairs { title.collect() } else { escaped(&error.title) };
        let details = if error.lines.is_empty() {
            String::new()
        } else {
            format!("<pre>{}</pre>", escaped(&error.lines.join("\n")))
        };
        let place = place.unwrap_or_default() + &rule.unwrap_or_default();
        format!(
            "<article class=\"{class}\" id=\"{class}-{index}\"><h3>{title}</h3><p>{place}</p>{details}</article>\n"
        )
    }

    /// The section of a written rule. Each of its `copies` is a named rule and then the helpers of that.
    fn rule(&self, rule: RuleId, copies: &[&[RuleId]]) -> String {
        let document = self.document;
        let named = copies.iter().map(|copy| copy[0]).filter(|&copy| !document.is_orphan(copy));
        let any = |holds: &dyn Fn(RuleId) -> bool| named.clone().any(holds);
        let facts = [
            (any(&|copy| document.grammar.is_entry(copy)), "start"),
            (any(&|copy| document.is_nullable(&[copy.into()])), "nullable"),
            (!any(&|copy| document.analysis.is_reachable(copy)), "unused"),
        ];
        let facts = facts.into_iter().filter(|&(holds, _)| holds).map(|(_, fact)| fact.to_owned());
        let tags = facts.chain(self.notation_tags(rule));
        let mut tags: String =
            tags.map(|tag| format!(" <span class=\"tag\">{tag}</span>")).collect();
        if let Some(index) = self.errors.iter().position(|error| error.rule == Some(rule)) {
            tags += &format!(" <a class=\"tag bad\" href=\"#conflict-{index}\">not LL(1)</a>");
        }
        format!(
            "<section class=\"rule\" id=\"{}\"><h3>{}{tags}</h3>\n<div class=\"scroll\">{}</div>\n{}</section>\n",
            anchor(rule),
            escaped(document.written_labels().name(rule)),
            diagram::svg(document.shapes(rule), document.written_labels()),
            String::from_iter(copies.iter().map(|rules| self.copy(rules, copies.len() > 1))),
        )
    }

    /// The sets and productions of a named rule, which is the first of `rules`. The others are its helpers.
    fn copy(&self, rules: &[RuleId], is_one_of_several: bool) -> String {
        let (rule, analysis) = (rules[0], &self.document.analysis);
        let name = self.labels.name(rule);
        let title = (is_one_of_several || name != self.document.written_name(rule))
            .then(|| format!("<h4>{}</h4>", escaped(name)));
        let users = self.symbols(self.users[rule.index()].iter().copied());
        let users = if users.is_empty() {
            String::new()
        } else {
            format!("<dt>Used by</dt><dd>{}</dd>", users.join(", "))
        };
        let productions = rules.iter().flat_map(|&rule| self.document.grammar.alternatives(rule));
        let productions: String = productions.map(|&each| self.production_row(each)).collect();
        format!(
            "{}<dl><dt>FIRST</dt><dd>{}</dd><dt>FOLLOW</dt><dd>{}</dd>{users}</dl>\n\
             <details{}><summary>Productions and SELECT</summary><table>\n{productions}</table></details>",
            title.unwrap_or_default(),
            self.set(analysis.first(rule), self.document.is_nullable(&[rule.into()])),
            self.set(analysis.follow(rule), false),
            if rules.len() == 1 { " open" } else { "" },
        )
    }

    fn production_row(&self, production: ProductionId) -> String {
        let (number, text) = self.production(production);
        let select = self.set(self.document.analysis.select(production), false);
        format!(
            "<tr id=\"production-{number}\"><th>{number}</th><td class=\"production\">{text}</td><td>{select}</td></tr>\n"
        )
    }

    /// The number of a production on the page, and its text as HTML.
    fn production(&self, production: ProductionId) -> (usize, String) {
        (
            self.numbers[production.index()],
            escaped(&self.labels.production(production)).into_owned(),
        )
    }

    fn table(&self, table: &Predictions) -> String {
        let is_spelled = table.columns.len() <= SPELLED_COLUMNS + 1;
        let link = |production| match self.production(production) {
            (number, text) if is_spelled => format!("<a href=\"#production-{number}\">{text}</a>"),
            (number, text) => {
                format!("<a href=\"#production-{number}\" title=\"{text}\">{number}</a>")
            }
        };
        let opening = match is_spelled {
            true => "<table>",
            false => {
                "<table class=\"numbered\"><caption>A number is a production: point at it, or follow it.</caption>"
            }
        };
        let header = table.columns.iter().map(|column| self.labels.column(column)).map(|name| {
            // A long name is rotated, which would make a `<` look like a `^`.
            let is_long = name.len() > 4 && name.contains(char::is_alphabetic);
            let class = if is_long { " class=\"long\"" } else { "" };
            format!("<th scope=\"col\"{class}>{}</th>", escaped(&name))
        });
        let header: String = header.collect();
        let mut html = format!("{opening}\n<thead><tr><td></td>{header}</tr></thead>\n<tbody>\n");
        for &rule in &self.order {
            let class = if self.document.is_helper(rule) { " class=\"helper\"" } else { "" };
            html += &format!("<tr{class}><th scope=\"row\">{}</th>", self.symbol(rule));
            for &Column { case: token, .. } in &table.columns {
                let is_conflict = table.is_conflict(rule, token);
                let (class, mark) = if is_conflict { (" class=\"clash\"", "! ") } else { ("", "") };
                let line = |(production, condition): (_, Option<String>)| {
                    let condition = condition.map(|text| format!(" [{}]", escaped(&text)));
                    format!("{mark}{}{}", link(production), condition.unwrap_or_default())
                };
                let entries: Vec<_> = table.entries(rule, token).into_iter().map(line).collect();
                html += &format!("<td{class}>{}</td>", entries.join("<br>"));
            }
            html += "</tr>\n";
        }
        html + "</tbody></table>"
    }

    /// A token as code, or a rule as a link to the section that holds it.
    fn symbol(&self, symbol: impl Into<Symbol>) -> String {
        let symbol = symbol.into();
        let name = escaped(self.labels.name(symbol));
        match symbol.rule().map(|rule| anchor(self.document.written_rule(rule))) {
            Some(anchor) => format!("<a class=\"name\" href=\"#{anchor}\">{name}</a>"),
            None => format!("<code>{name}</code>"),
        }
    }

    /// A link to the section of a written rule.
    fn link(&self, rule: RuleId) -> String {
        let name = escaped(self.document.written_labels().name(rule));
        format!("<a class=\"name\" href=\"#{}\">{name}</a>", anchor(rule))
    }

    fn symbols(&self, symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> Vec<String> {
        symbols.into_iter().map(|symbol| self.symbol(symbol)).collect()
    }

    fn set(&self, tokens: &TokenSet, has_epsilon: bool) -> String {
        let code =
            |member: &Column| format!("<code>{}</code>", escaped(&self.labels.token(member)));
        let members = by_line(&self.labels.members(tokens), has_epsilon, " ", code);
        if members.is_empty() { "∅".to_owned() } else { members }
    }
}
