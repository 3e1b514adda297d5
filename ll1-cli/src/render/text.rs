//! Tables for a terminal. Widths are in columns, so CJK names line up.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{BAD, Cell, Grid, STRONG};

const SEPARATOR: &str = " │ ";
const SEPARATOR_WIDTH: usize = 3;
/// The narrowest width to which a column is wrapped.
const NARROWEST: usize = 12;

/// Whether the table fits without wrapping any cell.
pub fn fits(grid: &Grid, width: usize) -> bool {
    total(&natural_widths(grid)) <= width
}

pub fn grid(grid: &Grid, width: usize) -> String {
    let widths = fitted(natural_widths(grid), width);
    let header: Vec<_> = grid.header.iter().map(Cell::from).collect();
    let mut text = row(&header, &widths, STRONG);
    text += &widths.iter().map(|&width| "─".repeat(width)).collect::<Vec<_>>().join("─┼─");
    text.push('\n');
    text.extend(grid.rows.iter().map(|cells| row(cells, &widths, Style::new())));
    text
}

fn natural_widths(grid: &Grid) -> Vec<usize> {
    let mut widths: Vec<_> = grid.header.iter().map(|title| title.width()).collect();
    for cells in &grid.rows {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.marked_lines().map(|line| line.width()).fold(*width, usize::max);
        }
    }
    widths
}

fn total(widths: &[usize]) -> usize {
    widths.iter().sum::<usize>() + SEPARATOR_WIDTH * widths.len().saturating_sub(1)
}

/// Narrows the widest columns until the table fits.
fn fitted(widths: Vec<usize>, room: usize) -> Vec<usize> {
    let capped = |cap: usize| widths.iter().map(|&width| width.min(cap)).collect::<Vec<_>>();
    (NARROWEST..=room)
        .rev()
        .map(capped)
        .find(|widths| total(widths) <= room)
        .unwrap_or_else(|| capped(NARROWEST))
}

fn row(cells: &[Cell], widths: &[usize], style: Style) -> String {
    let wrap = |(cell, &width): (&Cell, &usize)| {
        cell.marked_lines().flat_map(|line| wrapped(&line, width)).collect()
    };
    let columns: Vec<Vec<String>> = cells.iter().zip(widths).map(wrap).collect();
    let mut text = String::new();
    for index in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
        let parts = columns.iter().zip(cells).zip(widths).map(|((lines, cell), width)| {
            let line = lines.get(index).map_or("", String::as_str);
            let style = if line.is_empty() {
                Style::new()
            } else if cell.is_marked {
                BAD
            } else {
                style
            };
            format!("{style}{line}{style:#}{}", " ".repeat(width.saturating_sub(line.width())))
        });
        text += parts.collect::<Vec<_>>().join(SEPARATOR).trim_end();
        text.push('\n');
    }
    text
}

/// Breaks a line at spaces, and inside a word only if that is wider than the column. Later parts are indented.
fn wrapped(line: &str, width: usize) -> Vec<String> {
    const INDENT: &str = "  ";
    if line.width() <= width {
        return vec![line.to_owned()];
    }
    let mut lines = Vec::new();
    let mut current = String::new();
    for word in line.split(' ') {
        let is_started = !current.trim_start().is_empty();
        if is_started && current.width() + 1 + word.width() > width {
            lines.push(std::mem::replace(&mut current, INDENT.to_owned()));
        } else if is_started {
            current.push(' ');
        }
        let mut used = current.width();
        for c in word.chars() {
            let columns = c.encode_utf8(&mut [0; 4]).width();
            if used + columns > width {
                lines.push(std::mem::replace(&mut current, INDENT.to_owned()));
                used = INDENT.len();
            }
            current.push(c);
            used += columns;
        }
    }
    lines.push(current);
    lines
}
