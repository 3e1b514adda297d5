//! The parse tree under a trace. Helper rules have no nodes.

use ll1_core::{ProductionId, Symbol};

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;

pub struct Tree<'a> {
    document: &'a Document<'a>,
    /// The nodes in preorder.
    nodes: Vec<Node>,
}

struct Node {
    depth: usize,
    label: String,
}

impl<'a> Tree<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, nodes: Vec::new() }
    }

    pub fn push_rule(&mut self, production: ProductionId, depth: usize) {
        let grammar = &self.document.grammar;
        let rule = grammar.rule_of(production);
        if self.document.is_helper(rule) {
            return;
        }
        self.nodes.push(Node { depth, label: self.document.written_name(rule).to_owned() });
        if grammar.symbols(production).is_empty() {
            self.nodes.push(Node { depth: depth + 1, label: "ε".to_owned() });
        }
    }

    pub fn push_token(&mut self, token: Symbol, text: &str, depth: usize) {
        let name = self.document.labels().symbol(token);
        let is_its_name = text == name || text == self.document.bare_name(token);
        let label = if is_its_name { name.into_owned() } else { format!("{name} {text}") };
        self.nodes.push(Node { depth, label });
    }

    /// Draws from the last node up, so that each row knows which vertical lines continue below it.
    pub fn draw(&self) -> Result<String, Diagnostic> {
        let lengths = self.nodes.iter().map(|node| 5 * node.depth + node.label.len());
        limits::check_output("the tree", lengths)?;
        let mut has_later_sibling = Vec::new();
        let mut lines = Vec::new();
        for node in self.nodes.iter().rev() {
            has_later_sibling.resize(node.depth, false);
            let mut line = String::new();
            if let Some((own, ancestors)) = has_later_sibling.split_last_mut() {
                line.extend(ancestors.iter().map(|&runs_on| if runs_on { "│  " } else { "   " }));
                line += if std::mem::replace(own, true) { "├─ " } else { "└─ " };
            }
            lines.push(line + &node.label + "\n");
        }
        Ok(lines.into_iter().rev().collect())
    }
}
