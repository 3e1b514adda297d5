//! Code that depends on the flags, or on a line end before the current token.
//!
//! A rule's code is written once, from the outline. Wherever its copies or the cases of a token differ, it asks the
//! variable `flags` or `p.starts_line()`. Where they do not, nothing is asked.

use ll1_core::{ProductionId, RuleId, TokenId, TokenSet};
use ll1_syntax::program::flags::{Flags, Switches};
use proc_macro2::{Literal, TokenStream};

use super::Emitter;
use crate::kinds;

/// Some kinds, and the condition under which a token of those belongs to a set. With none, it always does.
pub(super) struct Group {
    pub kinds: TokenSet,
    pub condition: Option<TokenStream>,
}

/// A set of cases for each setting of the current rule, but for those in which it does not matter.
pub(super) type Sets<'run> = &'run dyn Fn(Flags) -> Option<TokenSet>;

/// An expression for `flags` after `change`, unless that changes nothing.
pub(super) fn changed_flags(change: Switches) -> Option<TokenStream> {
    let (kept, on) = (Literal::u16_unsuffixed(!change.off), Literal::u16_unsuffixed(change.on));
    match change {
        Switches { on: 0, off: 0 } => None,
        Switches { on: 0, .. } => Some(quote_mixed!(flags & #kept)),
        Switches { off: 0, .. } => Some(quote_mixed!(flags | #on)),
        _ => Some(quote_mixed!((flags & #kept) | #on)),
    }
}

/// Statements that apply `change` to the variable `flags`.
pub(super) fn change_flags(Switches { on, off }: Switches) -> TokenStream {
    let kept = (off != 0).then(|| Literal::u16_unsuffixed(!off)).into_iter();
    let on = (on != 0).then(|| Literal::u16_unsuffixed(on)).into_iter();
    quote_mixed!(#(flags &= #kept;)* #(flags |= #on;)*)
}

impl Emitter<'_> {
    /// An expression with the `value` for the current flags, as a part of `rule`. There is none if no setting has a value.
    pub(super) fn by_setting(
        &self,
        rule: usize,
        value: impl Fn(Flags) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        let (mut values, mut indices) = (Vec::<(String, TokenStream)>::new(), Vec::new());
        if let &[only] = self.program.settings(rule) {
            return value(only);
        }
        for &flags in self.program.settings(rule) {
            let Some((text, value)) = value(flags).map(|each| (each.to_string(), each)) else {
                continue;
            };
            let known = values.iter().position(|known| known.0 == text);
            indices.push((flags, known.unwrap_or(values.len())));
            values.extend(known.is_none().then_some((text, value)));
        }
        let masked = |mask: Flags| {
            let mut masked =
                Vec::from_iter(indices.iter().map(|&(flags, index)| (flags & mask, index)));
            masked.sort_unstable();
            masked.dedup();
            masked
        };
        let is_enough = |&mask: &Flags| masked(mask).windows(2).all(|pair| pair[0].0 != pair[1].0);
        let mask = (0..Flags::BITS).fold(self.program.mask(rule), |mask, bit| {
            Some(mask & !(1 << bit)).filter(is_enough).unwrap_or(mask)
        });
        let (_, last) = values.pop()?;
        let arms = values.iter().enumerate().map(|(index, (_, value))| {
            let own = masked(mask).into_iter().filter(|each| each.1 == index);
            let patterns = own.map(|each| Literal::u16_unsuffixed(each.0));
            quote_mixed!(#(#patterns)|* => #value,)
        });
        let mask = Literal::u16_unsuffixed(mask);
        Some(if values.is_empty() {
            last
        } else {
            quote_mixed!((match flags & #mask { #(#arms)* _ => #last }))
        })
    }

    /// Like [`by_setting`](Self::by_setting) in the current rule, for a `value` that also depends on the case of `kind`.
    pub(super) fn by_case(
        &self,
        kind: TokenId,
        value: impl Fn(Flags, TokenId) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        self.by_setting(self.rule, |flags| {
            let mut values = self.program.on_any_line(kind).map(|case| value(flags, case));
            match (values.next()?, values.next().flatten()) {
                (Some(same_line), Some(next_line))
                    if same_line.to_string() != next_line.to_string() =>
                {
                    Some(quote_mixed!((if p.starts_line() { #next_line } else { #same_line })))
                }
                (same_line, next_line) => same_line.or(next_line),
            }
        })
    }

    /// The kinds that have a case in some of `sets`, grouped by when they do.
    pub(super) fn groups(&self, sets: Sets<'_>) -> Vec<Group> {
        let (program, settings) = (self.program, self.program.settings(self.rule));
        let sets = Vec::from_iter(settings.iter().map(|&flags| sets(flags)));
        let all = sets.iter().flatten().fold(TokenSet::new(), |all, set| all.union(set));
        if settings.len() == 1 && !program.cases.has_lines {
            let kinds = all.difference(&self.unread());
            return Vec::from_iter((!kinds.is_empty()).then_some(Group { kinds, condition: None }));
        }
        let mut groups = Vec::<(Vec<bool>, TokenId, TokenSet)>::new();
        for kind in program.kinds(&all.difference(&self.unread())).iter() {
            let members = |set: &TokenSet| {
                Vec::from_iter(program.on_any_line(kind).map(|case| set.contains(case)))
            };
            let pattern = Vec::from_iter(sets.iter().flatten().flat_map(members));
            match groups.iter_mut().find(|group| group.0 == pattern) {
                Some((.., kinds)) => _ = kinds.insert(kind),
                None => groups.push((pattern, kind, TokenSet::of(kind))),
            }
        }
        let condition = |kind| {
            self.by_setting(self.rule, |flags| {
                let set = sets[settings.partition_point(|&other| other < flags)].as_ref()?;
                let mut members = program.on_any_line(kind).map(|case| set.contains(case));
                Some(match (members.next()?, members.next()) {
                    (true, Some(false)) => quote_mixed!(!p.starts_line()),
                    (false, Some(true)) => quote_mixed!(p.starts_line()),
                    (is_member, _) => quote_mixed!(#is_member),
                })
            })
        };
        let group = |(pattern, kind, kinds): (Vec<bool>, _, _)| Group {
            kinds,
            condition: pattern.contains(&false).then(|| condition(kind)).flatten(),
        };
        groups.into_iter().map(group).collect()
    }

    fn unread(&self) -> TokenSet {
        self.program
            .grammar
            .has_conditions()
            .then(|| self.program.cases.unread())
            .into_iter()
            .collect()
    }

    /// An expression for whether the current token is in `sets`.
    pub(super) fn is_in(&self, sets: Sets<'_>) -> TokenStream {
        self.test(&quote_mixed!(p.kind()), sets)
    }

    /// Like [`is_in`](Self::is_in), but `#[no_skip]` does not hide the token.
    pub(super) fn is_before(&self, sets: Sets<'_>) -> TokenStream {
        match self.table.contexts.as_ref().is_some_and(|contexts| contexts.has_no_skip) {
            true => self.test(&quote_mixed!(p.spaced_kind()), sets),
            false => self.is_in(sets),
        }
    }

    /// An expression for whether the current token, whose kind is `subject`, is in `sets`.
    fn test(&self, subject: &TokenStream, sets: Sets<'_>) -> TokenStream {
        let (program, mut groups) = (self.program, self.groups(sets));
        let value = |group: &Group| group.condition.clone().unwrap_or(quote_mixed!(true));
        let mut otherwise = quote_mixed!(false);
        // Text that is no token has many kinds, so its group must be the default.
        let is_default = |group: &Group| group.kinds.contains(program.cases.invalid());
        if let Some(index) =
            groups.iter().position(is_default).filter(|_| program.grammar.has_conditions())
        {
            let all = program.kinds(program.grammar.all_tokens()).difference(&self.unread());
            let kinds = groups.iter().fold(all, |left, group| left.difference(&group.kinds));
            otherwise = value(&groups.remove(index));
            groups.extend(
                (!kinds.is_empty()).then(|| Group { kinds, condition: Some(quote_mixed!(false)) }),
            );
        } else if let [Group { kinds, condition: None }] = &groups[..] {
            let pattern = kinds::pattern(program, kinds);
            return match kinds.len() {
                1 => quote_mixed!((#subject == #pattern)),
                _ => quote_mixed!(__ll1::matches!(#subject, #pattern)),
            };
        }
        let patterns = groups.iter().map(|group| kinds::pattern(program, &group.kinds));
        let values = groups.iter().map(value);
        match groups.is_empty() {
            true => otherwise,
            false => quote_mixed!((match #subject { #(#patterns => #values,)* _ => #otherwise })),
        }
    }

    /// The cases on which the copies of `row` pick `production` to take the token.
    pub(super) fn tokens_of(&self, production: ProductionId, flags: Flags) -> Option<TokenSet> {
        let program = self.program;
        program.row_in(self.outline.grammar.rule_of(production), flags)?;
        let copy = program.production_in(production, flags);
        Some(copy.map(|copy| program.table.tokens(copy).clone()).unwrap_or_default())
    }

    /// The cases on which the copies of `row` pick `production` to match nothing.
    pub(super) fn passes_of(&self, production: ProductionId, flags: Flags) -> Option<TokenSet> {
        let program = self.program;
        program.row_in(self.outline.grammar.rule_of(production), flags)?;
        let copy = program.production_in(production, flags);
        Some(copy.map(|copy| program.table.passes(copy).clone()).unwrap_or_default())
    }

    /// The copies of `row`, a row of the current rule, with their settings.
    pub(super) fn copies(&self, row: RuleId) -> impl Iterator<Item = (Flags, RuleId)> {
        let settings = self.program.settings(self.rule).iter();
        settings.filter_map(move |&flags| Some((flags, self.program.row_in(row, flags)?)))
    }

    /// The production of `row` to take on any token that starts none, if one will do whatever the token and the flags.
    /// Its own assertions refuse what it cannot pass.
    pub(super) fn default_of(&self, row: RuleId) -> Option<ProductionId> {
        let (outline, default) = (self.outline, self.outline.table.default_production(row)?);
        let mut others = outline.grammar.alternatives(row).iter().filter(|&&each| each != default);
        let is_there = |(flags, _)| self.program.production_in(default, flags).is_some();
        let is_nullable = |&each| outline.analysis.nullable_of(outline.grammar.symbols(each));
        (!others.any(is_nullable) && self.copies(row).all(is_there)).then_some(default)
    }

    /// Whether the outline's table is right about `row` for every setting and every case.
    pub(super) fn is_as_outlined(&self, row: RuleId) -> bool {
        let (program, outline, default) = (self.program, self.outline, self.default_of(row));
        let is_right = |&production: &ProductionId| {
            let tokens =
                outline.table.tokens(production).iter().map(|each| program.grammar.cases(each));
            let tokens = tokens.fold(TokenSet::new(), |all, cases| all.union(&cases));
            self.copies(row)
                .all(|(flags, _)| self.tokens_of(production, flags).as_ref() == Some(&tokens))
        };
        let mut takers =
            outline.grammar.alternatives(row).iter().filter(|&&each| Some(each) != default);
        !program.has_outline()
            || default == outline.table.default_production(row) && takers.all(is_right)
    }

    /// The kinds that the tokens of the outline in `set` take.
    pub(super) fn kinds_of(&self, set: &TokenSet) -> TokenSet {
        let words = self.program.cases.words.iter().filter(|(_, name)| set.contains(*name));
        set.union(&words.filter_map(|&(keyword, _)| self.program.cases.word(keyword)).collect())
    }

    /// A block that stops unless the assertion with this `row` holds.
    pub(super) fn assertion(&self, row: RuleId) -> TokenStream {
        let production = self.outline.grammar.alternatives(row)[0];
        let holds = self.is_before(&|flags| self.passes_of(production, flags));
        let check = quote_mixed!(let holds = #holds; if !holds { return __ll1::Err(p.give_up()); });
        // A derivation has been checked, or else repaired.
        if self.signature.replays() { quote_mixed!({}) } else { quote_mixed!({ #check }) }
    }
}
