//! `ll1 generate`

mod by_table;
mod derive;
mod spell;

use fastrand::Rng;

use crate::args::Request;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::grammar::rebuilt;
use crate::limits;
use crate::machine::compiled::Compiled;
use by_table::TableGenerator;
use derive::Deriver;
use spell::Speller;

/// How many derivations of the plain BNF are tried for one input, each a little smaller than the last.
const ATTEMPTS: usize = 60;

pub fn run(
    document: &Document,
    request: &Request,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Diagnostic> {
    let entry = document.first_entry(notes);
    if document.has_assertions() && !document.is_accepted() {
        let cause = "the grammar has errors, and its plain BNF would ignore its assertions";
        let error = Diagnostic::error(format!("no input can be made: {cause}"));
        return Err(error.help("`ll1 check` shows the errors"));
    }
    let speller = Speller::new(document, notes);
    let has_text = |production| {
        document.grammar.symbols(production).iter().all(|&symbol| speller.has_text(symbol))
    };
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

    let compiled = document.checked().and_then(|checked| Compiled::new(checked, entry));
    let by_table = compiled.map(|compiled| TableGenerator::new(compiled, &speller));
    let accepts_empty = document.analysis.passes_of(&[entry.into()]).contains(grammar.end());
    let (mut rng, mut output) = (Rng::with_seed(request.seed), Vec::new());
    for _ in 0..request.count {
        let text = match &by_table {
            // The machine gives an empty text where it finds none.
            Some(generator) => Some(generator.text(rng.u64(..), size as usize))
                .filter(|text| !text.is_empty() || accepts_empty),
            None => std::iter::successors(Some(size - shortest), |spare| Some(spare * 7 / 8))
                .take(ATTEMPTS)
                .find_map(|spare| speller.spell(&deriver.derive(entry, spare, &mut rng))),
        };
        let failed = || {
            let help = match document.has_assertions() {
                true => "its assertions may never hold, or its tokens may run together",
                false => "its tokens may run together; a `skip` parts them",
            };
            Diagnostic::error(format!("no valid input for `{name}` was found")).help(help)
        };
        output.extend(text.ok_or_else(failed)?);
        output.push(b'\n');
    }
    Ok(output)
}
