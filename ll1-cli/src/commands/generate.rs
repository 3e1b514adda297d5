//! `ll1 generate`

mod derive;
mod spell;

use fastrand::Rng;
use ll1_core::Symbol;

use crate::args::Request;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::grammar::rebuilt;
use crate::limits;
use derive::Deriver;
use spell::Speller;

/// How many attempts one input gets, each a little smaller than the last.
const ATTEMPTS: usize = 60;

pub fn run(
    document: &Document,
    request: &Request,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Diagnostic> {
    let entry = document.first_entry(notes);
    let speller = Speller::new(document, notes);
    let has_text = |symbols: &[Symbol]| symbols.iter().all(|&symbol| speller.has_text(symbol));
    let grammar = rebuilt(&document.grammar, &[entry], |_| String::new(), has_text);
    let deriver = Deriver::new(&grammar);
    let name = document.labels().name(entry);
    let Some(shortest) = deriver.fewest_tokens(entry) else {
        let cause = if document.analysis.terminates(entry) {
            "needs a token that has no sample text"
        } else {
            "never ends"
        };
        return Err(Diagnostic::error(format!("no input can be made: `{name}` {cause}")));
    };
    let size = shortest.max(request.size.into());
    let token_len = speller.longest_text() + 1;
    let input_len = usize::try_from(size).unwrap_or(usize::MAX).saturating_mul(token_len.max(8));
    limits::check_output("the inputs", (0..request.count).map(|_| input_len))?;

    let mut rng = Rng::with_seed(request.seed);
    let mut output = Vec::new();
    for _ in 0..request.count {
        // The BNF allows inputs that `#[greedy]`, `#[nonassoc]` or the longest match rule out, so each input is checked
        // by parsing it.
        let mut spares = std::iter::successors(Some(size - shortest), |spare| Some(spare * 7 / 8))
            .take(ATTEMPTS);
        let text =
            spares.find_map(|spare| speller.spell(&deriver.derive(entry, spare, &mut rng), entry));
        let failed = || {
            Diagnostic::error(format!(
                "no valid input for `{name}` was found in {ATTEMPTS} attempts"
            ))
            .help("its tokens may run together; a `skip` parts them")
        };
        output.extend(text.ok_or_else(failed)?);
        output.push(b'\n');
    }
    Ok(output)
}
