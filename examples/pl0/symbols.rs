//! The symbol table: what each name means at the point that the parser has reached.

use std::collections::HashMap;

use crate::code::{Address, Procedure, Variable};

/// The open scopes, from the program's own inwards. Letter case does not matter in names.
pub struct Symbols {
    scopes: Vec<Scope>,
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Symbol {
    Constant(i64),
    Variable(Variable),
    Procedure(Procedure),
}

#[derive(Default)]
struct Scope {
    names: HashMap<String, Symbol>,
    variable_count: usize,
}

impl Symbols {
    /// A table with the program's scope open.
    pub fn new() -> Self {
        Self { scopes: vec![Scope::default()] }
    }

    /// Begins the body of a procedure.
    pub fn open_scope(&mut self) {
        self.scopes.push(Scope::default());
    }

    /// Ends the body of a procedure, and forgets its names.
    pub fn close_scope(&mut self) {
        self.scopes.pop();
    }

    /// How many variables the innermost scope has.
    pub fn variable_count(&self) -> usize {
        self.scopes[self.level()].variable_count
    }

    /// Adds `name` to the innermost scope.
    pub fn declare(&mut self, name: &str, symbol: Symbol) -> Result<(), String> {
        let level = self.level();
        match self.scopes[level].names.insert(name.to_ascii_lowercase(), symbol) {
            None => Ok(()),
            Some(_) => Err(format!("`{name}` is already declared in this block")),
        }
    }

    /// Adds a variable, in the next free place.
    pub fn declare_variable(&mut self, name: &str) -> Result<(), String> {
        let (level, index) = (self.level(), self.variable_count());
        self.scopes[level].variable_count += 1;
        self.declare(name, Symbol::Variable(Variable { level, index }))
    }

    /// Adds a procedure whose code starts at `entry`.
    pub fn declare_procedure(&mut self, name: &str, entry: Address) -> Result<(), String> {
        self.declare(name, Symbol::Procedure(Procedure { level: self.level() + 1, entry }))
    }

    /// The innermost meaning of `name`.
    pub fn find(&self, name: &str) -> Result<Symbol, String> {
        let key = name.to_ascii_lowercase();
        let symbol = self.scopes.iter().rev().find_map(|scope| scope.names.get(&key));
        symbol.copied().ok_or_else(|| format!("`{name}` is not declared"))
    }

    /// The variable that `name` must be.
    pub fn variable(&self, name: &str) -> Result<Variable, String> {
        match self.find(name)? {
            Symbol::Variable(variable) => Ok(variable),
            _ => Err(format!("`{name}` is not a variable")),
        }
    }

    /// The procedure that `name` must be.
    pub fn procedure(&self, name: &str) -> Result<Procedure, String> {
        match self.find(name)? {
            Symbol::Procedure(procedure) => Ok(procedure),
            _ => Err(format!("`{name}` is not a procedure")),
        }
    }

    fn level(&self) -> usize {
        self.scopes.len() - 1
    }
}
