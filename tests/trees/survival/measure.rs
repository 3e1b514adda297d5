//! How often the rest of a file survives one edit of the kind that typing makes. `benches/` uses it too.
//!
//! A file survives if every statement outside the edited top-level statement keeps its span and its depth.

use std::collections::HashSet;
use std::ops::Range;

use fastrand::Rng;

/// A statement's span, and how many nodes enclose it.
pub type Statement = (Range<usize>, usize);

/// What a parser makes of a text.
pub struct Outline {
    /// In pre-order.
    pub statements: Vec<Statement>,
    pub has_error: bool,
}

pub type Parser<'parser> = &'parser dyn Fn(&str) -> Outline;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A line is cut short at any character.
    Cut,
    /// The start of some line is typed on a new line before a statement, with that one's indentation.
    Typed,
    Deleted,
    /// A line that holds only closers is deleted.
    Closer,
}

pub const KINDS: [Kind; 4] = [Kind::Cut, Kind::Typed, Kind::Deleted, Kind::Closer];

/// A valid file.
pub struct File {
    pub text: String,
    /// Each line that is not blank, from its first text to its last.
    lines: Vec<Range<usize>>,
    statements: Vec<Statement>,
}

/// A change that leaves a syntax error.
pub struct Edit<'file> {
    pub file: &'file File,
    pub removed: Range<usize>,
    pub inserted: String,
}

/// The outline of a tree of ll1.
pub fn outline<R: ll1::Syntax, E>(
    tree: &ll1::Tree<'_, R, E>,
    is_statement: impl Fn(ll1::Node<'_, R>) -> bool,
) -> Outline {
    let (mut statements, mut depth) = (Vec::new(), 0);
    for event in tree.walk() {
        match event {
            ll1::Event::Enter(node) => {
                statements.extend(is_statement(node).then(|| (node.span(), depth)));
                depth += 1;
            }
            ll1::Event::Leave(_) => depth -= 1,
            ll1::Event::Leaf(_) => {}
        }
    }
    Outline { statements, has_error: !tree.errors().is_empty() }
}

/// A file for each of the `texts` that is valid and has at least two statements.
pub fn files(texts: impl IntoIterator<Item = String>, parse: Parser<'_>) -> Vec<File> {
    let file = |text: String| {
        let Outline { statements, has_error } = parse(&text);
        let span = |line: &str| {
            let start = line.as_ptr().addr() - text.as_ptr().addr();
            start..start + line.len()
        };
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).map(span).collect();
        (!has_error && statements.len() > 1).then_some(File { text, lines, statements })
    };
    texts.into_iter().filter_map(file).collect()
}

/// `count` seeded edits of one kind, each of which leaves an error for `parse`.
pub fn edits<'file>(
    files: &'file [File],
    kind: Kind,
    count: usize,
    seed: u64,
    parse: Parser<'_>,
) -> Vec<Edit<'file>> {
    let mut rng = Rng::with_seed(seed);
    let edits = std::iter::repeat_with(|| rng.choice(files).unwrap().edit(kind, &mut rng));
    edits.flatten().filter(|edit| parse(&edit.text()).has_error).take(count).collect()
}

/// The percentage of `edits` that their files survive.
pub fn survival(edits: &[Edit<'_>], parse: Parser<'_>) -> f64 {
    100.0 * edits.iter().filter(|edit| edit.is_survived(parse)).count() as f64 / edits.len() as f64
}

impl File {
    fn edit(&self, kind: Kind, rng: &mut Rng) -> Option<Edit<'_>> {
        let line = match kind {
            Kind::Closer => {
                let closers = self.lines.iter().filter(|&line| is_closer(&self.text[line.clone()]));
                rng.choice(closers.collect::<Vec<_>>())?.clone()
            }
            _ => rng.choice(&self.lines)?.clone(),
        };
        let cut = Some(rng.usize(line.clone())).filter(|&cut| self.text.is_char_boundary(cut))?;
        let (removed, inserted) = match kind {
            Kind::Cut => (cut..line.end, String::new()),
            Kind::Typed => {
                let start = rng.choice(&self.statements)?.0.start;
                let indentation = &self.text[self.line_start(start)..start];
                let typed = format!("{}\n{indentation}", &self.text[line.start..cut]);
                indentation.trim().is_empty().then_some((start..start, typed))?
            }
            Kind::Deleted | Kind::Closer => {
                let rest = self.text[line.end..]
                    .find('\n')
                    .map_or(self.text.len(), |end| line.end + end + 1);
                (self.line_start(line.start)..rest, String::new())
            }
        };
        Some(Edit { file: self, removed, inserted })
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |end| end + 1)
    }
}

fn is_closer(line: &str) -> bool {
    let marks = line.strip_prefix("end").unwrap_or(line);
    !line.starts_with([',', ';']) && marks.chars().all(|mark| ")]},;".contains(mark))
}

impl Edit<'_> {
    pub fn text(&self) -> String {
        let text = &self.file.text;
        [&text[..self.removed.start], &self.inserted, &text[self.removed.end..]].concat()
    }

    /// A line that is typed between two top-level statements edits neither.
    pub fn is_survived(&self, parse: Parser<'_>) -> bool {
        let after: HashSet<_> = parse(&self.text()).statements.into_iter().collect();
        let Range { start, end } = self.removed;
        let shift = |offset: usize| offset + self.inserted.len() - (end - start);
        let (mut top, mut is_edited) = (0..0, false);
        parse(&self.file.text).statements.into_iter().all(|(span, depth)| {
            if span.start >= top.end {
                top = span.clone();
                // In JSON, the comma that ends a line lies after its member.
                is_edited = top.start < end
                    && self.file.line_start(start) < top.end
                    && (start < top.end || start < end);
            }
            let moved = if span.start >= end { shift(span.start)..shift(span.end) } else { span };
            is_edited || after.contains(&(moved, depth))
        })
    }
}
