//! Tables for other programs: Markdown, LaTeX and CSV.

use super::{Cell, Grid};

/// The escaped lines of a cell, in bold if the cell is marked.
fn lines(cell: &Cell, escape: fn(&str) -> String, bold: fn(String) -> String) -> Vec<String> {
    let escaped = cell.marked_lines().map(|line| escape(&line));
    escaped.map(|line| if cell.is_marked { bold(line) } else { line }).collect()
}

/// A table as GitHub reads it.
pub fn markdown(grid: &Grid) -> String {
    let cell = |cell: &Cell| lines(cell, markdown_text, |line| format!("**{line}**")).join("<br>");
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = row(grid.header.iter().map(|title| markdown_text(title)).collect());
    text += &row(vec!["---".to_owned(); grid.header.len()]);
    text.extend(grid.rows.iter().map(|cells| row(cells.iter().map(cell).collect())));
    text
}

fn markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '\\' | '|' | '`' | '*' | '_' | '[' | ']' | '~' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A `tabular` that needs no package.
pub fn latex(grid: &Grid) -> String {
    let cell = |cell: &Cell| {
        let lines = lines(cell, latex_text, |line| format!("\\textbf{{{line}}}"));
        if lines.len() > 1 {
            format!("\\shortstack[l]{{{}}}", lines.join(" \\\\ "))
        } else {
            lines.concat()
        }
    };
    let row = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
    let mut text = format!("\\begin{{tabular}}{{|{}}}\n\\hline\n", "l|".repeat(grid.header.len()));
    text += &row(grid.header.iter().map(|title| latex_text(title)).collect());
    text += "\\hline\n";
    text.extend(grid.rows.iter().map(|cells| row(cells.iter().map(cell).collect())));
    text + "\\hline\n\\end{tabular}\n"
}

/// Characters that LaTeX's text fonts lack, with their math-mode commands.
const MATH: &str = "→rightarrow ⊣dashv ∅emptyset ⟨langle ⟩rangle ¬neg ∧wedge ∨vee ≤leq ≥geq ≠neq ∈in ∀forall ∃exists \
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon \
    φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";

fn latex_text(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            '\\' => escaped += "\\textbackslash{}",
            '^' => escaped += "\\textasciicircum{}",
            '~' => escaped += "\\textasciitilde{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '"' => escaped += "\\texttt{\\char34}",
            '\'' => escaped += "\\ensuremath{'}",
            // These would be read as part of a `\\` before them, or join a neighbour in a ligature.
            '[' | '*' | '-' | '`' => escaped.extend(['{', c, '}']),
            _ if c.is_ascii() => escaped.push(c),
            _ => match MATH.split(' ').find_map(|entry| entry.strip_prefix(c)) {
                Some(command) => escaped += &format!("\\ensuremath{{\\{command}}}"),
                None => escaped.push(c),
            },
        }
    }
    escaped
}

/// A table in the CSV of RFC 4180, with every field quoted.
pub fn csv(grid: &Grid) -> String {
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
    let rows = grid.rows.iter().map(|cells| {
        cells.iter().map(|cell| cell.marked_lines().collect::<Vec<_>>().join("\n")).collect()
    });
    for row in std::iter::once(grid.header.clone()).chain(rows) {
        writer
            .write_record(row.into_iter().map(without_formula))
            .expect("rows are of one length, and go to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("rows go to memory")).into_owned()
}

/// Puts an apostrophe before a field that a spreadsheet would otherwise run as a formula.
fn without_formula(field: String) -> String {
    let is_formula = field.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{field}") } else { field }
}
