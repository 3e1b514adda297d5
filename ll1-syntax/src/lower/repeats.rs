//! `?`, `*`, `+` and lists, by the table in [`crate::program`].

use ll1_core::{ProductionId, RuleId, Symbol};

use super::bnf::Written;
use super::{Lowering, Marks};
use crate::ast::print::Shape;
use crate::ast::{self, Count, Expr, ExprKind};
use crate::program::{ItemKind, Lookahead, OriginKind, Repeat};

impl Lowering<'_> {
    pub(super) fn repeat(
        &mut self,
        whole: &Expr,
        source: &ast::Repeat,
        Marks { greedy, lookahead }: Marks,
    ) -> (Symbol, ItemKind) {
        let &ast::Repeat { count, trailing, operator, .. } = source;
        let mut item = self.item(&source.item, Marks::default());
        let mut separator =
            source.separator.as_ref().map(|separator| self.item(separator, Marks::default()));
        let (x, x_text) = (item.written(), Shape(&source.item).to_string());
        // A group that only gathers items for the suffix is shown without its brackets.
        let round = match &source.item.kind {
            ExprKind::Group(alternatives) if alternatives.len() == 1 => {
                Shape(&alternatives[0]).to_string()
            }
            _ => x_text.clone(),
        };
        let at = |rule: RuleId| Written::helper(rule, whole.place);
        let row =
            |this: &mut Self, name: String, kind| this.helper(name, kind, whole.place, greedy);
        let (optional, looping) = (OriginKind::Optional(operator), OriginKind::Loop(operator));

        let (maybe, more) = match (separator.as_mut().zip(source.separator.as_ref()), count) {
            (None, Count::Optional) => {
                let maybe = row(self, Shape(whole).to_string(), optional);
                item.position = (self.this_or_nothing(maybe, &[x], &round, lookahead), 0);
                (maybe, maybe)
            }
            (None, _) => {
                let more = row(self, format!("{x_text}*"), looping);
                item.position = (self.this_or_nothing(more, &[x, at(more)], &round, lookahead), 0);
                (more, more)
            }
            (Some((separator, s_source)), _) => {
                let (s, s_text) = (separator.written(), Shape(s_source));
                let list = format!("{x_text} **{} {s_text}", if trailing { "?" } else { "" });
                let name = if trailing {
                    format!("({s_text} {list})?")
                } else {
                    format!("({s_text} {x_text})*")
                };
                let more = row(self, name, looping);
                let mut maybe = more;
                if trailing || count == Count::Any {
                    maybe = row(self, list, optional);
                    item.position =
                        (self.this_or_nothing(maybe, &[x, at(more)], &round, lookahead), 0);
                }
                let again: &[_] = if trailing { &[s, at(maybe)] } else { &[s, x, at(more)] };
                let production =
                    self.this_or_nothing(more, again, &format!("{s_text} {round}"), lookahead);
                separator.position = (production, 0);
                (maybe, more)
            }
        };
        let mut start = maybe;
        if count == Count::AtLeastOne {
            start = row(self, Shape(whole).to_string(), OriginKind::AtLeastOne);
            let first = self.bnf.production(start, &[x, at(more)], whole.place, &Shape(whole));
            item.position = (first, 0);
        }
        let repeat = Repeat { item, count, separator, trailing, item_row: maybe, loop_row: more };
        (start.into(), ItemKind::Repeat(Box::new(repeat)))
    }

    /// Gives `rule` a production of `symbols`, which is returned, and an empty one.
    fn this_or_nothing(
        &mut self,
        rule: RuleId,
        symbols: &[Written],
        text: &str,
        lookahead: Option<Lookahead>,
    ) -> ProductionId {
        let whole = self.bnf.origins[rule.index()].place;
        let production = self.bnf.production(rule, symbols, symbols[0].place, &text);
        self.bnf.production_origins[production.index()].lookahead = lookahead;
        self.bnf.production(rule, &[], whole, &"()");
        production
    }
}
