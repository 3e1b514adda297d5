//! Tables in each output format. Every format escapes names, so that none is read as markup.

mod markup;
pub mod text;

use anstyle::{AnsiColor, Style};

use crate::args::{Format, Layout};

pub const STRONG: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// A table with a header row.
pub struct Grid {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub lines: Vec<String>,
    /// Whether the cell is drawn as a conflict.
    pub is_marked: bool,
}

impl Grid {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = impl Into<Cell>>) {
        self.rows.push(row.into_iter().map(Into::into).collect());
    }
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { lines: vec![text.into()], is_marked: false }
    }
}

impl Cell {
    /// The cell's lines, each after a `!` if the cell is marked.
    fn marked_lines(&self) -> impl Iterator<Item = String> {
        self.lines
            .iter()
            .map(|line| if self.is_marked { format!("! {line}") } else { line.clone() })
    }
}

/// The tables one after another. `commands::json` builds JSON itself, so here that format falls back to text.
pub fn grids(grids: &[Grid], layout: &Layout) -> String {
    let render = |grid| match layout.format {
        Format::Text | Format::Json => text::grid(grid, layout.width.columns()),
        Format::Markdown => markup::markdown(grid),
        Format::Latex => markup::latex(grid),
        Format::Csv => markup::csv(grid),
    };
    grids.iter().map(render).collect::<Vec<_>>().join("\n")
}

/// A count with its noun, as in `1 rule` or `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
