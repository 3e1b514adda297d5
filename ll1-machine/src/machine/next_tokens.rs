//! What can come next in one state, whatever trials may say.

use alloc::vec::Vec;

use ll1_runtime::lex::context::{Context, Gap};
use ll1_runtime::token::{END, Kind};
use ll1_runtime::token_set::{Runs, bits};

use super::{Choices, Machine, Path, Probe, Terminal};

impl Machine<'_> {
    /// What the lexer is to know of the tokens that can come next.
    #[inline]
    pub fn context(&mut self) -> Context<'_> {
        if !self.table().is_contextual {
            return Context::NONE;
        }
        self.context_of(&mut Probe::new(self.at, self.stack.depth))
    }

    /// What the lexer is to know of the tokens that can come next for `probe`.
    #[inline]
    pub fn context_of(&mut self, probe: &mut Probe) -> Context<'_> {
        let table = self.table();
        table.context(if table.is_contextual { self.context_words(probe) } else { &[] })
    }

    /// The tokens that can come next for `probe`, as the words of a context.
    pub(super) fn context_words(&mut self, probe: &mut Probe) -> &[u64] {
        let Self { rows, sites, stack, context, .. } = self;
        context.clear();
        context.resize(rows.table.context_width(), 0);
        stack.contexts.climb(sites, &stack.frames[..probe.depth], context);
        probe.contexts.climb(sites, &probe.pushed, context);
        sites.enter(probe.at, context);
        context
    }

    /// Whether the trial that `probe` runs can end, whatever comes next.
    #[inline]
    pub(super) fn can_end(&mut self, probe: &mut Probe) -> bool {
        let end = self.table().layout().unread();
        // Most addresses need a token, whatever lies below them.
        let [added, kept] = self.sites.at(probe.at)[end / 64];
        bits::contains(&[added | kept], end % 64) && bits::contains(self.context_words(probe), end)
    }

    /// The tokens that are worth trying next on `probe`, in order and without the end. It can take no other.
    pub fn next_kinds(&mut self, probe: &Probe) -> impl Iterator<Item = Kind> + use<> {
        let (table, layout) = (self.table(), self.table().layout());
        let mut columns = self.context_words(&mut probe.clone()).to_vec();
        let (same_line, rest) = columns.split_at_mut(layout.offset(Gap::LineEnd));
        bits::union_with(same_line, &rest[..layout.set_width()]);
        // A fork may take a soft keyword as a name.
        for column in table.forked_tokens().into_iter().flat_map(Runs::columns) {
            let tokens = Terminal::on_any_line(table, column as Kind);
            if !bits::contains(&columns, column) && { tokens }
                .any(|each| self.can_take(probe, each))
            {
                bits::insert(&mut columns, column);
            }
        }
        let end = table.end_column();
        bits::members(columns).take_while(move |&column| column < end).map(|column| column as Kind)
    }

    /// Each way for `probe` to take a token, in the order of the tokens and with the end last.
    /// The token stands in the place of `cut`, after the same skipped text.
    pub(super) fn next_tokens(&mut self, probe: &Probe, cut: Terminal) -> Vec<Path> {
        let mut paths = Vec::<Path>::new();
        for kind in self.next_kinds(probe).chain([END]) {
            let (token, mut after) = (Terminal { kind, ..cut }, probe.clone());
            // A word is listed only where not every name can come.
            if self
                .table()
                .word(kind)
                .is_some_and(|[_, name]| paths.iter().any(|it| it.kind == name))
            {
                continue;
            } else if self.table().forks_on(kind) {
                paths.append(&mut self.all_paths(probe, token));
            } else if self.advance(&mut after, token) {
                paths.push(Path { kind, choices: Choices::default(), probe: after });
            }
        }
        paths
    }
}

impl Path {
    /// Whether it takes a soft keyword as a name. The keyword is then not listed as expected.
    pub(super) fn takes_name(&self) -> bool {
        self.choices.taken_as.is_some()
    }
}
