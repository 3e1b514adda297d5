//! `ll1 report`: one HTML page that needs no script, font or network.

mod diagram;
mod notation;

use ll1_core::{ProductionId, RuleId, Symbol, TokenSet};
use railroad::svg::encode_minimal as escaped;

use crate::diagnostic::Diagnostic;
use crate::document::{Document, Predictions};
use crate::grammar::spelling::Labels;
use crate::limits;

/// About how many bytes of SVG one symbol takes.
const BYTES_PER_SYMBOL: usize = 600;
/// With up to this many tokens, a table cell shows its production in full. With more, it shows the production's number.
const SPELLED_COLUMNS: usize = 12;

pub fn page(document: &Document) -> Result<String, Diagnostic> {
    let lengths = document.set_lengths().map(|len| len + "<code></code> ".len());
    limits::check_output(
        "the report",
        lengths.chain([document.grammar.size() * BYTES_PER_SYMBOL]),
    )?;
    let table = Predictions::new(document)?;
    table.check_as_matrix()?;
    let page = Page::new(document);

    let name = escaped(&document.source.name);
    let class = if document.is_accepted() { "good" } else { "bad" };
    let starts: Vec<_> = document.starts().iter().map(|&entry| page.symbol(entry.into())).collect();
    let index: String =
        document.named_rules().map(|rule| page.symbol(rule.into()) + "\n").collect();
    Ok(format!(
        include_str!("report/page.html"),
        style = include_str!("report/style.css"),
        name = name,
        class = class,
        verdict = document.verdict(),
        summary = format_args!("{}. Starts at {}.", document.summary(), starts.join(", ")),
        index = index,
        conflicts = page.conflicts(),
        lookahead = page.lookahead(),
        tokens = page.contextual_tokens(),
        rules = page
            .order
            .chunk_by(|_, &next| document.is_helper(next))
            .map(|rules| page.rule(rules))
            .collect::<String>(),
        table = page.table(&table),
    ))
}

/// The URL fragment of a rule's section. It avoids the rule's name, which may hold any character.
fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

struct Page<'a> {
    document: &'a Document<'a>,
    labels: Labels<'a>,
    order: Vec<RuleId>,
    /// For each production, its number from 1 in the order of the page.
    numbers: Vec<usize>,
    /// For each named rule, the named rules that use it.
    users: Vec<Vec<RuleId>>,
    errors: Vec<Diagnostic>,
}

impl<'a> Page<'a> {
    fn new(document: &'a Document) -> Self {
        let (grammar, order) = (&document.grammar, document.rules_in_order());
        let (mut numbers, mut users) =
            (vec![0; grammar.production_count()], vec![Vec::new(); grammar.rule_count()]);
        for (number, &production) in
            (1..).zip(order.iter().flat_map(|&rule| grammar.alternatives(rule)))
        {
            numbers[production.index()] = number;
            let user = document.owners[grammar.rule_of(production).index()];
            for (_, used) in grammar.rules_in(production) {
                if used != user && users[used.index()].last() != Some(&user) {
                    users[used.index()].push(user);
                }
            }
        }
        Self {
            document,
            labels: document.labels(),
            order,
            numbers,
            users,
            errors: document.errors().collect(),
        }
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

    /// A diagnostic, as the card at `index` among those of its `class`.
    fn card(&self, error: &Diagnostic, class: &str, index: usize) -> String {
        let source = self.document.source;
        let place =
            error.labels.first().map(|(span, _)| format!("Line {}", source.line_at(span.start)));
        let rule = error.rule.map(|rule| format!(", in {}", self.symbol(rule.into())));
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

    /// The section of a named rule, which is the first of `rules`. The others are its helpers.
    fn rule(&self, rules: &[RuleId]) -> String {
        let (rule, analysis) = (rules[0], &self.document.analysis);
        let mut tags = String::new();
        let facts = [
            (self.document.grammar.is_entry(rule), "start"),
            (analysis.nullable(rule), "nullable"),
            (!analysis.is_reachable(rule), "unused"),
        ];
        tags.extend(
            facts
                .iter()
                .filter(|(holds, _)| *holds)
                .map(|(_, fact)| format!(" <span class=\"tag\">{fact}</span>")),
        );
        for tag in self.notation_tags(rule) {
            tags += &format!(" <span class=\"tag\">{tag}</span>");
        }
        if let Some(index) = self.errors.iter().position(|error| error.rule == Some(rule)) {
            tags += &format!(" <a class=\"tag bad\" href=\"#conflict-{index}\">not LL(1)</a>");
        }
        let users: Vec<_> =
            self.users[rule.index()].iter().map(|&user| self.symbol(user.into())).collect();
        let users = if users.is_empty() {
            String::new()
        } else {
            format!("<dt>Used by</dt><dd>{}</dd>", users.join(", "))
        };
        let productions: String = rules
            .iter()
            .flat_map(|&rule| self.document.grammar.alternatives(rule))
            .map(|&p| self.production_row(p))
            .collect();
        format!(
            "<section class=\"rule\" id=\"{}\"><h3>{}{tags}</h3>\n<div class=\"scroll\">{}</div>\n\
             <dl><dt>FIRST</dt><dd>{}</dd><dt>FOLLOW</dt><dd>{}</dd>{users}</dl>\n\
             <details{}><summary>Productions and SELECT</summary><table>\n{productions}</table></details></section>\n",
            anchor(rule),
            escaped(self.labels.name(rule)),
            diagram::svg(self.document.shapes(rule), self.labels),
            self.set(analysis.first(rule), analysis.nullable(rule)),
            self.set(analysis.follow(rule), false),
            if rules.len() == 1 { " open" } else { "" },
        )
    }

    fn production_row(&self, production: ProductionId) -> String {
        let (number, text) = (self.numbers[production.index()], self.labels.production(production));
        let select = self.set(self.document.analysis.select(production), false);
        format!(
            "<tr id=\"production-{number}\"><th>{number}</th><td class=\"production\">{}</td><td>{select}</td></tr>\n",
            escaped(&text)
        )
    }

    fn table(&self, table: &Predictions) -> String {
        let is_spelled = self.document.grammar.token_count() <= SPELLED_COLUMNS;
        let entry = |&production: &ProductionId| {
            let (number, text) =
                (self.numbers[production.index()], self.labels.production(production));
            match escaped(&text) {
                text if is_spelled => format!("<a href=\"#production-{number}\">{text}</a>"),
                text => format!("<a href=\"#production-{number}\" title=\"{text}\">{number}</a>"),
            }
        };
        let opening = match is_spelled {
            true => "<table>",
            false => {
                "<table class=\"numbered\"><caption>A number is a production: point at it, or follow it.</caption>"
            }
        };
        let header = table.columns().map(|token| self.labels.name(token)).map(|name| {
            // A long name is rotated, which would make a `<` look like a `^`.
            let class = if name.len() > 4 && name.contains(char::is_alphabetic) {
                " class=\"long\""
            } else {
                ""
            };
            format!("<th scope=\"col\"{class}>{}</th>", escaped(name))
        });
        let header: String = header.collect();
        let mut html = format!("{opening}\n<thead><tr><td></td>{header}</tr></thead>\n<tbody>\n");
        for &rule in &self.order {
            let class = if self.document.is_helper(rule) { " class=\"helper\"" } else { "" };
            html += &format!("<tr{class}><th scope=\"row\">{}</th>", self.symbol(rule.into()));
            for token in table.columns() {
                let (class, mark) = if table.is_conflict(rule, token) {
                    (" class=\"clash\"", "! ")
                } else {
                    ("", "")
                };
                let line = |production| {
                    let condition = self.document.condition(rule, token, production);
                    let condition = condition.map(|text| format!(" [{}]", escaped(&text)));
                    format!("{mark}{}{}", entry(&production), condition.unwrap_or_default())
                };
                let entries: Vec<_> = table.cell(rule, token).into_iter().map(line).collect();
                html += &format!("<td{class}>{}</td>", entries.join("<br>"));
            }
            html += "</tr>\n";
        }
        html + "</tbody></table>"
    }

    /// A token as code, or a rule as a link to the section that holds it.
    fn symbol(&self, symbol: Symbol) -> String {
        let name = escaped(self.labels.name(symbol));
        match symbol {
            Symbol::Token(_) => format!("<code>{name}</code>"),
            Symbol::Rule(rule) => format!(
                "<a class=\"name\" href=\"#{}\">{name}</a>",
                anchor(self.document.owners[rule.index()])
            ),
        }
    }

    fn set(&self, tokens: &TokenSet, has_epsilon: bool) -> String {
        let members: Vec<_> = tokens
            .iter()
            .map(|token| self.symbol(token.into()))
            .chain(has_epsilon.then(|| "ε".to_owned()))
            .collect();
        if members.is_empty() { "∅".to_owned() } else { members.join(" ") }
    }
}
