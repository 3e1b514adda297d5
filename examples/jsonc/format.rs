//! One item to a line. A comment stays after what it followed, or on a line of its own.

use ll1::{Event, Leaf, Node};

use crate::jsonc::{Rule, Token, Tree};

/// How many bytes of plain values an array may hold and stay on one line.
const SHORT: usize = 40;
/// How many levels are indented. Without a limit, `[[[[…` would make quadratic output.
const MAX_INDENT: usize = 64;

pub fn format(tree: &Tree<'_>) -> String {
    let mut printer = Printer::default();
    for event in tree.walk() {
        match event {
            Event::Enter(node) if matches!(node.rule(), Rule::array | Rule::object) => {
                printer.is_flat = fits_on_a_line(node);
            }
            Event::Enter(_) | Event::Leave(_) => {}
            Event::Leaf(leaf) if is_comment(leaf) => printer.comment(leaf.text()),
            Event::Leaf(leaf) if leaf.is_skipped() => printer.breaks = line_breaks(leaf.text()),
            Event::Leaf(leaf) => printer.token(leaf.kind(), leaf.text()),
        }
    }
    printer.output
}

/// Whether an array or an object has no comments, and holds nothing or only a few plain values.
fn fits_on_a_line(node: Node<'_, Rule>) -> bool {
    let is_plain = |item: Node<'_, Rule>| item.children().next().is_none();
    node.children().all(is_plain)
        && node.children().map(|item| item.text().len() + 2).sum::<usize>() <= SHORT
        && !node.tokens().any(is_comment)
}

fn is_comment(leaf: Leaf<'_, Rule>) -> bool {
    leaf.is_skipped() && leaf.text().starts_with('/')
}

fn line_breaks(blanks: &str) -> usize {
    blanks.matches(['\n', '\r']).count() - blanks.matches("\r\n").count()
}

#[derive(Default)]
struct Printer {
    output: String,
    depth: usize,
    /// Whether the innermost array or object goes on one line.
    is_flat: bool,
    /// The separator due before the next token.
    gap: Gap,
    /// How many line breaks the input had since the last token or comment.
    breaks: usize,
    is_after_comment: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    /// A line break, and never a blank line.
    Line,
    /// A line break, and a blank line if the input has one.
    Paragraph,
}

impl Printer {
    fn token(&mut self, kind: Token, text: &str) {
        let mut gap = self.gap;
        match kind {
            Token::RBrace | Token::RBracket => {
                self.depth -= 1;
                gap = if std::mem::take(&mut self.is_flat) { Gap::None } else { Gap::Line };
            }
            _ if self.is_after_comment && self.breaks > 0 => gap = Gap::Paragraph,
            Token::Comma | Token::Colon => gap = Gap::None,
            _ => {}
        }
        self.write(gap, text);
        self.is_after_comment = false;
        self.gap = match kind {
            Token::LBrace | Token::LBracket => {
                self.depth += 1;
                if self.is_flat { Gap::None } else { Gap::Line }
            }
            Token::Comma if !self.is_flat => Gap::Paragraph,
            Token::Comma | Token::Colon => Gap::Space,
            _ => Gap::None,
        };
    }

    fn comment(&mut self, text: &str) {
        if self.breaks == 0 {
            self.write(Gap::Space, text.trim_end());
            self.gap = self.gap.max(Gap::Space);
        } else {
            self.write(
                if self.gap == Gap::Line { Gap::Line } else { Gap::Paragraph },
                text.trim_end(),
            );
            self.gap = Gap::Space;
        }
        self.is_after_comment = true;
    }

    fn write(&mut self, gap: Gap, text: &str) {
        let breaks = std::mem::take(&mut self.breaks);
        match gap {
            _ if self.output.is_empty() => {}
            Gap::None => {}
            Gap::Space => self.output.push(' '),
            Gap::Line | Gap::Paragraph => {
                self.output += if gap == Gap::Paragraph && breaks > 1 { "\n\n" } else { "\n" };
                self.output += &"  ".repeat(self.depth.min(MAX_INDENT));
            }
        }
        self.output += text;
    }
}
