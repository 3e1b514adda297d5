//! Gathers the lines of each rule, and drops what is not part of it: comments, terminators and titles.

use super::Notes;
use super::comments::{drop_comment, starts_comment};
use super::lines::{self, Head, Line};
use super::names::Names;
use super::scan::{self, Kind, Lexeme};
use crate::diagnostic::{Diagnostic, capped};
use crate::limits;

/// One left side with its alternatives. A rule may have several definitions.
pub struct Definition<'a> {
    pub head: &'a Head<'a>,
    /// Where the arrow ends.
    pub start: usize,
    pub body: Vec<Lexeme<'a>>,
}

struct Scanned<'a> {
    line: &'a Line<'a>,
    lexemes: Vec<Lexeme<'a>>,
}

pub fn definitions<'a>(
    text: &'a str,
    lines: &'a [Line],
    names: &Names,
    notes: &mut Notes,
) -> Result<Vec<Definition<'a>>, Diagnostic> {
    let mut scanned = scan_lines(text, lines, names)?;
    let first_rule = lines.iter().position(|line| line.head.is_some()).unwrap_or(0);
    let is_terminal = |lexeme: &Lexeme| lexeme.kind == Kind::Quoted && !lexeme.text.is_empty();
    let has_quotes = scanned[first_rule..]
        .iter()
        .any(|line| line.lexemes.iter().take_while(|l| !starts_comment(l)).any(is_terminal));
    for line in &mut scanned {
        drop_comment(&mut line.lexemes, has_quotes, names, notes);
    }
    drop_trailing_numbers(&mut scanned[first_rule..], notes);
    let terminator = terminator(&scanned[first_rule..], has_quotes, notes);
    let is_ended = |body: &[Lexeme]| terminator.is_some_and(|mark| ends_with(body, mark));

    let mut definitions: Vec<Definition> = Vec::new();
    let (mut passed_over, mut rule_indent, mut has_title) = (Vec::new(), 0, false);
    for Scanned { line, lexemes } in scanned {
        if let Some(head) = &line.head {
            definitions.push(Definition { head, start: line.body.start, body: lexemes });
            rule_indent = line.indent;
            continue;
        }
        let content = &text[line.body.clone()];
        let is_decoration = content.len() > 2
            && !content.contains(char::is_alphanumeric)
            && lexemes.len() <= 2
            && content.ends_with(['=', '-', '`']);
        let Some(Definition { body, .. }) = definitions.last_mut().filter(|_| !is_decoration)
        else {
            check_left_side(line, &lexemes)?;
            let is_count = content.chars().all(|c| c.is_ascii_digit() || c == ' ');
            let is_title = !is_count
                && !is_decoration
                && is_prose(&lexemes, names)
                && !std::mem::replace(&mut has_title, true);
            passed_over.extend((!is_count && !is_title).then_some(line));
            continue;
        };
        let is_indented = line.indent > rule_indent && !line.is_apart;
        let is_awaited = body.last().map_or(is_indented, |last| last.is_bar() && !line.is_apart);
        if !(lines::continues_rule(content)
            || is_awaited
            || terminator.is_some() && !is_ended(body))
        {
            check_left_side(line, &lexemes)?;
            if is_indented && (has_quotes || names.has_angles) && !is_ended(body) {
                notes.assume(
                    &line.span,
                    "an indented line goes on with the alternative above it",
                    "start it with `|` if it is a new one",
                );
            } else if is_indented
                || lexemes.iter().any(Lexeme::is_bar)
                || starts_with_symbol(&lexemes, names)
            {
                let error =
                    Diagnostic::error("this line has no arrow, and does not continue a rule")
                        .at(&line.span);
                return Err(error.help("write `NAME -> …` for a rule, start with `|` for another alternative, or with `#` for a comment"));
            } else {
                passed_over.push(line);
                continue;
            }
        }
        body.extend(lexemes);
    }
    check_share(text, lines, &passed_over, has_title)?;
    let passed = |line: &Line| {
        Diagnostic::warning("this line is not a rule, and is passed over").at(&line.span)
    };
    notes.extend(capped(passed_over, "lines that are passed over", passed));
    for definition in &mut definitions {
        if is_ended(&definition.body) {
            drop_last_char(&mut definition.body);
        }
    }
    if let Some(unclosed) = lexemes(&definitions).find(|lexeme| lexeme.kind == Kind::Unclosed) {
        return Err(Diagnostic::error("this quote is not closed on its line").at(&unclosed.span));
    }
    Ok(definitions)
}

/// Refuses a file in which most lines with words are passed over, since a verdict would be on some other grammar.
fn check_share(
    text: &str,
    lines: &[Line],
    passed_over: &[&Line],
    has_title: bool,
) -> Result<(), Diagnostic> {
    let has_words = |line: &&Line| text[line.span.clone()].contains(char::is_alphabetic);
    let lost = || passed_over.iter().copied().filter(has_words);
    let (count, total) =
        (lost().count() + usize::from(has_title), lines.iter().filter(has_words).count());
    match lost().next() {
        Some(first) if 2 * count > total => {
            let error = Diagnostic::error(format!("most lines are not rules: {count} of {total}"));
            Err(error.label(&first.span, "not a name and an arrow").help(
                "a rule looks like `E -> T + E | T`, and a comment starts with `#`; --notation names another notation",
            ))
        }
        _ => Ok(()),
    }
}

/// The lexemes of all right sides.
pub fn lexemes<'a>(definitions: &'a [Definition]) -> impl Iterator<Item = &'a Lexeme<'a>> {
    definitions.iter().flat_map(|definition| &definition.body)
}

/// The unquoted words on the right sides.
pub fn words<'a>(definitions: &'a [Definition]) -> impl Iterator<Item = &'a str> {
    lexemes(definitions).filter_map(Lexeme::word)
}

fn scan_lines<'a>(
    text: &'a str,
    lines: &'a [Line],
    names: &Names,
) -> Result<Vec<Scanned<'a>>, Diagnostic> {
    let (mut scanned, mut count) = (Vec::with_capacity(lines.len()), 0);
    for line in lines {
        // An arrow that starts a line is another way to write a bar.
        let arrow = lines::arrow_at(&text[line.body.clone()]).filter(|_| line.head.is_none());
        let start = line.body.start + arrow.map_or(0, str::len);
        let bar = Lexeme { kind: Kind::Bar, text: "|".into(), span: line.body.start..start };
        let mut lexemes = Vec::from_iter(arrow.map(|_| bar));
        for lexeme in scan::scan(text, start..line.body.end, names) {
            count += 1;
            limits::check(count, limits::SYMBOLS, "symbols", &lexeme.span)?;
            limits::check_word(&lexeme.span)?;
            lexemes.push(lexeme);
        }
        scanned.push(Scanned { line, lexemes });
    }
    Ok(scanned)
}

/// Drops the numbers `(1)`, `(2)` and so on from the ends of the lines, if every line has one and they count up.
fn drop_trailing_numbers(lines: &mut [Scanned], notes: &mut Notes) {
    let number = |line: &Scanned| {
        line.lexemes.last()?.word()?.strip_prefix('(')?.strip_suffix(')')?.parse::<usize>().ok()
    };
    let Some(first) = lines.first().and_then(number).filter(|&first| first <= 1 && lines.len() > 1)
    else {
        return;
    };
    if lines.iter().zip(first..).all(|(line, expected)| number(line) == Some(expected)) {
        for dropped in lines.iter_mut().filter_map(|line| line.lexemes.pop()) {
            notes.assume(
                &dropped.span,
                "the numbers after the rules are passed over",
                "quote what is a terminal",
            );
        }
    }
}

/// The terminator, `;` or `.`, that ends the rules of this file, if it uses one.
fn terminator(lines: &[Scanned], has_quotes: bool, notes: &mut Notes) -> Option<char> {
    let rules: Vec<_> = lines.chunk_by(|_, next| next.line.head.is_none()).collect();
    let arrow = lines.first()?.line.head.as_ref()?.arrow;
    [';', '.', '；', ','].into_iter().find(|&mark| {
        let ending = |rule: &[Scanned]| {
            let last = rule.iter().rposition(|line| ends_with(&line.lexemes, mark))?;
            let goes_on = rule[last + 1..]
                .iter()
                .any(|line| line.lexemes.first().is_some_and(Lexeme::is_bar));
            Some(rule[last].lexemes.last().filter(|_| !goes_on)?.span.clone())
        };
        let ended = rules.iter().filter_map(|rule| ending(rule)).count();
        let Some(span) = rules.iter().find_map(|rule| ending(rule)) else { return false };
        let is_usual = mark == ';' && !lines::is_clear(arrow) || mark != ',' && has_quotes;
        if is_usual && ended == rules.len() {
            return true;
        }
        // Only the last rule may lack the terminator.
        let is_list = ended > 1
            && rules[..rules.len() - 1].iter().all(|rule| ending(rule).is_some())
            && (mark == ',' || ended == rules.len());
        let is_terminator = is_list || is_usual && ended * 2 > rules.len();
        if is_terminator {
            notes.assume(
                &(span.end - mark.len_utf8()..span.end),
                "this mark is read as the end of a rule",
                "if it is a terminal, quote it",
            );
        }
        is_terminator
    })
}

fn ends_with(lexemes: &[Lexeme], mark: char) -> bool {
    lexemes.last().and_then(Lexeme::word).is_some_and(|word| word.ends_with(mark))
}

fn drop_last_char(body: &mut Vec<Lexeme>) {
    if let Some(mut last) = body.pop() {
        last.span.end -= last.text.to_mut().pop().map_or(0, char::len_utf8);
        body.extend((!last.text.is_empty()).then_some(last));
    }
}

/// Whether a line can be a title: it has no sign of being a mistyped rule.
fn is_prose(lexemes: &[Lexeme], names: &Names) -> bool {
    lexemes
        .iter()
        .all(|lexeme| !lexeme.text.contains(['|', '>', '<', '=']) && !names.contains(&lexeme.text))
}

/// Whether a line starts like a rule whose arrow is missing or mistyped.
fn starts_with_symbol(lexemes: &[Lexeme], names: &Names) -> bool {
    let is_arrow_like = |lexeme: &Lexeme| {
        lexeme.word().is_some_and(|word| word.starts_with(['-', '>', '—', '–', '<', '←']))
    };
    lexemes.first().is_some_and(|first| {
        first.kind == Kind::Angled
            || super::names::is_short(&first.text)
                && lexemes
                    .get(1)
                    .is_none_or(|next| next.text.len() < 3 || names.contains(&next.text))
    }) || lexemes.len() > 2 && is_arrow_like(&lexemes[1])
}

/// The error for a line that has an arrow, but not exactly one name before it.
fn check_left_side(line: &Line, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
    let has_arrow = |word: &str| {
        word.char_indices().any(|(at, _)| lines::arrow_at(&word[at..]).is_some_and(lines::is_clear))
    };
    if lexemes.iter().filter_map(Lexeme::word).any(has_arrow)
        || lexemes.first().is_some_and(Lexeme::is_bar)
    {
        let error = Diagnostic::error("the left side of a rule must be one name").at(&line.span);
        return Err(error
            .help("put a name of several words in angle brackets, or start a comment with `#`"));
    }
    Ok(())
}
