//! `mod`, `skip`, `token`, `pattern`, `type`, `extern` and `rule`.
//!
//! A declaration is entered in the grammar as soon as its name is known, so that a mistake in the
//! rest of it does not make the name unknown.

use proc_macro2::TokenStream;

use super::attributes::Pending;
use super::cursor::{Cursor, stream};
use super::{Read, alternatives, conditions, external, rules, rust, tokens};
use crate::ast::{ErrorType, Extension, Grammar, Module, Name, PatternDeclaration, Subpattern};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;

const KEYWORDS: &[&str] =
    &["mod", "rule", "skip", "token", "pattern", "indent", "flag", "type", "extern"];
const REGEX: &str = "a regex in quotes, such as `r\"[a-z]+\"`";

pub(super) struct Reader<'run> {
    pub grammar: &'run mut Grammar,
    pub diagnostics: &'run mut Vec<Diagnostic>,
    /// Whether there was a declaration of which not even the kind or the name could be read.
    pub misread: bool,
}

impl Reader<'_> {
    pub fn declaration(&mut self, mut cursor: Cursor<'_>) {
        let known = self.declared();
        if let Err(mistake) = self.any(&mut cursor) {
            self.diagnostics.push(*mistake);
            self.misread |= self.declared() == known;
        }
    }

    /// How many declarations have been entered in the grammar.
    fn declared(&self) -> usize {
        let grammar = &*self.grammar;
        grammar.patterns.len()
            + grammar.subpatterns.len()
            + grammar.literals.len()
            + grammar.flags.len()
            + grammar.rules.len()
            + usize::from(grammar.module.is_some())
            + usize::from(grammar.external.is_some())
            + usize::from(grammar.error_type.is_some())
            + usize::from(grammar.indent.is_some())
    }

    fn any(&mut self, cursor: &mut Cursor<'_>) -> Read<()> {
        let attributes = Pending::read(cursor)?;
        let visibility = visibility(cursor, self.diagnostics);
        let place = cursor.place();
        let mut after_name = *cursor;
        let name = after_name.name();
        if let Some(name) = &name
            && (after_name.at_punct("=") || rules::foreign_equals(&after_name).is_some())
        {
            self.diagnostics.push(say::missing_keyword(name));
            self.misread = true;
            let mut rule = rules::new(name.clone(), visibility.map(|(_, tokens)| tokens));
            rules::list_mentions(&mut rule, after_name.rest());
            rule.salvaged = Some(alternatives::salvage(after_name.rest()));
            self.grammar.rules.push(rule);
            return Ok(());
        }
        let keyword = name.map(|name| name.text).unwrap_or_default();
        if keyword == "mode" {
            return Err(say::lexer_mode(place).into());
        }
        if !KEYWORDS.contains(&keyword.as_str()) {
            let what =
                "`rule`, `token`, `skip`, `pattern`, `indent`, `flag`, `extern` or `type Error`";
            return Err(cursor.expected(what));
        }
        cursor.next();
        let (pub_place, visibility) = visibility.unzip();
        if keyword != "mod" && keyword != "rule" {
            self.diagnostics.extend(pub_place.map(say::needless_pub));
        }
        match keyword.as_str() {
            "mod" => self.module(place, attributes, visibility.unwrap_or_default(), cursor),
            "rule" => self.rule(attributes, visibility, cursor),
            "skip" => self.pattern(attributes, None, cursor),
            "token" if { *cursor }.string().is_some() => {
                tokens::literals(self.grammar, attributes, cursor, self.diagnostics)
            }
            "token" => {
                self.pattern(attributes, Some(cursor.expect_name("the token's name")?), cursor)
            }
            "pattern" => self.subpattern(attributes, cursor),
            keyword => {
                attributes.finish(false, self.diagnostics);
                match keyword {
                    "indent" => tokens::indent(self.grammar, place, cursor),
                    "flag" => conditions::declaration(self.grammar, cursor),
                    "type" => self.error_type(place, cursor),
                    _ => self.external(place, cursor),
                }
            }
        }
    }

    fn module(
        &mut self,
        place: Place,
        mut attributes: Pending<'_>,
        visibility: TokenStream,
        cursor: &mut Cursor<'_>,
    ) -> Read<()> {
        if self.grammar.module.is_some() {
            return Err(say::declared_twice(place, "`mod` line").into());
        }
        if self.declared() > 0 {
            self.diagnostics.push(say::module_not_first(place));
        }
        let (options, diagnostics) = (&mut self.grammar.options, &mut *self.diagnostics);
        options.ignore_case = attributes.flag("ignore_case", diagnostics);
        options.bytes = attributes.flag("bytes", diagnostics);
        options.ast = attributes.flag("ast", diagnostics);
        options.keep_bom = attributes.flag("keep_bom", diagnostics);
        options.no_fast_paths = attributes.flag("no_fast_paths", diagnostics);
        options.max_depth = attributes.constant("max_depth", diagnostics);
        options.max_stack = attributes.constant("max_stack", diagnostics);
        options.max_chain = attributes.constant("max_chain", diagnostics);
        options.max_lookahead = attributes.constant("max_lookahead", diagnostics);
        let module = self.grammar.module.insert(Module {
            attributes: attributes.finish(true, diagnostics),
            visibility,
            name: cursor.expect_name("the module's name")?,
            generics: syn::Generics::default(),
            parameters: Vec::new(),
        });
        if cursor.at_punct("<") {
            let is_end = |ahead: &Cursor<'_>| !ahead.at_punct("<");
            let generics =
                rust::until(cursor, "generics", is_end, rust::recognise::<syn::Generics>)?;
            module.generics = syn::parse2(generics).unwrap_or_default();
        }
        if let Some(mut inside) = cursor.parentheses() {
            while !inside.is_empty() {
                let name = inside.expect_name("a parameter's name")?;
                inside.expect_punct(":")?;
                let ty = rust::type_until(&mut inside, |ahead| ahead.at_punct(","))?;
                module.parameters.push((name, ty));
                inside.eat_punct(",");
            }
        }
        if cursor.at_word("where") {
            let clause = rust::rest::<syn::WhereClause>(cursor, "a `where` clause")?;
            module.generics.where_clause = syn::parse2(clause).ok();
        }
        cursor.expect_end("`;`")
    }

    fn pattern(
        &mut self,
        mut attributes: Pending<'_>,
        name: Option<Name>,
        cursor: &mut Cursor<'_>,
    ) -> Read<()> {
        let priority = attributes.take("priority");
        let is_token = name.is_some();
        let contextual =
            is_token.then(|| attributes.flag("contextual", self.diagnostics)).flatten();
        let pattern = pushed(
            &mut self.grammar.patterns,
            PatternDeclaration {
                attributes: attributes.finish(false, self.diagnostics),
                name,
                alias: None,
                regex: None,
                contextual,
                priority: None,
                extension: None,
            },
        );
        if let Some(attribute) = priority {
            pattern.priority = Some(attribute.number()?.ok_or_else(|| attribute.needs_number())?);
        }
        if is_token {
            pattern.alias = alias(cursor)?;
            if let Some(arrow) = cursor.eat_punct("->") {
                return Err(say::typed_token(arrow).into());
            }
            rules::equals(cursor, self.diagnostics)?;
        }
        let regex = cursor.expect_string(REGEX)?;
        if cursor.eat_word("until") {
            pattern.extension = Some(Extension::Until(cursor.expect_string("the closing text")?));
        } else if cursor.eat_word("then") {
            let path = rust::rest::<syn::ExprPath>(cursor, "the path of a function")?;
            pattern.extension = Some(Extension::Then(path));
        }
        let what = if pattern.extension.is_some() { "`;`" } else { "`;`, `until` or `then`" };
        cursor.expect_end(what)?;
        pattern.regex = Some(regex);
        Ok(())
    }

    fn subpattern(&mut self, attributes: Pending<'_>, cursor: &mut Cursor<'_>) -> Read<()> {
        let name = cursor.expect_name("the pattern's name")?;
        let attributes = attributes.finish(false, self.diagnostics);
        let subpattern =
            pushed(&mut self.grammar.subpatterns, Subpattern { attributes, name, regex: None });
        rules::equals(cursor, self.diagnostics)?;
        let regex = cursor.expect_string(REGEX)?;
        cursor.expect_end("`;`")?;
        subpattern.regex = Some(regex);
        Ok(())
    }

    fn error_type(&mut self, place: Place, cursor: &mut Cursor<'_>) -> Read<()> {
        if !cursor.eat_word("Error") {
            return Err(cursor.expected("`Error`, the one type that a grammar declares"));
        }
        if self.grammar.error_type.is_some() {
            return Err(say::declared_twice(place, "`type Error`").into());
        }
        let mut parameters = Vec::new();
        if cursor.eat_punct("<").is_some() {
            while cursor.eat_punct(">").is_none() {
                let is_lifetime = cursor.eat_punct("'").is_some();
                let name = cursor.expect_name("a generic parameter of the module")?;
                let module = self.grammar.module.as_ref();
                if !module.is_none_or(|module| has_generic(module, &name, is_lifetime)) {
                    return Err(say::foreign_generic(&name, is_lifetime).into());
                }
                parameters.push(name);
                if cursor.eat_punct(",").is_none() && !cursor.at_punct(">") {
                    return Err(cursor.expected("`,` or `>`: bounds go on the `mod` line"));
                }
            }
        }
        cursor.expect_punct("=")?;
        let definition = rust::type_until(cursor, |_| false)?;
        self.grammar.error_type = Some(ErrorType { parameters, definition });
        Ok(())
    }

    fn external(&mut self, place: Place, cursor: &mut Cursor<'_>) -> Read<()> {
        if self.grammar.external.is_some() {
            return Err(say::declared_twice(place, "`extern` lexer").into());
        }
        self.grammar.external = Some(external::read(place, cursor, self.diagnostics)?);
        Ok(())
    }

    fn rule(
        &mut self,
        mut attributes: Pending<'_>,
        visibility: Option<TokenStream>,
        cursor: &mut Cursor<'_>,
    ) -> Read<()> {
        let name = cursor.name().ok_or_else(|| cursor.expected("the rule's name"))?;
        let mut rule = rules::new(name, visibility);
        if rule.name.is_reserved() {
            self.diagnostics.push(say::keyword_as_name(&rule.name));
        }
        rule.left_factor = attributes.flag("left_factor", self.diagnostics).is_some();
        rule.no_skip = attributes.flag("no_skip", self.diagnostics);
        rule.transparent = attributes.flag("transparent", self.diagnostics);
        rule.recover = attributes.recover(self.diagnostics);
        rule.attributes = attributes.finish(false, self.diagnostics);
        let body = cursor.rest();
        let alternatives = rules::head(&mut rule, cursor, self.diagnostics)
            .and_then(|equals| alternatives::of_rule(cursor, equals, self.diagnostics));
        let rule = pushed(&mut self.grammar.rules, rule);
        rules::list_mentions(rule, body);
        rule.salvaged = alternatives.is_err().then(|| alternatives::salvage(body));
        rule.alternatives = alternatives?;
        rule.broken = false;
        Ok(())
    }
}

fn has_generic(Module { generics, .. }: &Module, name: &Name, is_lifetime: bool) -> bool {
    if is_lifetime {
        name.text == "input" || generics.lifetimes().any(|each| each.lifetime.ident == name.ident)
    } else {
        generics.type_params().any(|each| each.ident == name.ident)
            || generics.const_params().any(|each| each.ident == name.ident)
    }
}

/// `as "a number"`
pub(super) fn alias(cursor: &mut Cursor<'_>) -> Read<Option<String>> {
    if !cursor.eat_word("as") {
        return Ok(None);
    }
    let alias = cursor.expect_string("the name for messages, in quotes")?;
    if alias.bytes.trim_ascii().is_empty() {
        return Err(say::blank_alias(alias.place).into());
    }
    Ok(Some(String::from_utf8_lossy(&alias.bytes).into_owned()))
}

fn visibility(
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Place, TokenStream)> {
    let (nodes, place) = (cursor.rest(), cursor.place());
    cursor.eat_word("pub").then(|| {
        let written = &nodes[..1 + usize::from(cursor.parentheses().is_some())];
        let what = "a visibility, such as `pub` or `pub(crate)`,";
        let tokens = rust::checked(written, what, rust::recognise::<syn::Visibility>)
            .unwrap_or_else(|mistake| {
                diagnostics.push(*mistake);
                stream(&nodes[..1])
            });
        (place, tokens)
    })
}

fn pushed<T>(list: &mut Vec<T>, value: T) -> &mut T {
    let index = list.len();
    list.push(value);
    &mut list[index]
}
