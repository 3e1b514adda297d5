//! Each fix that a case offers is applied to it, and the result is compiled.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use ll1_syntax::Fix;
use proc_macro2::{Group, TokenStream, TokenTree};

#[test]
fn each_offered_fix_compiles() {
    let mut program = String::from("#![allow(unused)]\nfn main() {}\n");
    let mut compiled = 0;
    for (name, file) in ["conflicts", "structure"].into_iter().flat_map(cases) {
        let mut trees: Vec<TokenTree> = file.into_iter().collect();
        let braces = trees.iter().position(|tree| matches!(tree, TokenTree::Group(_))).unwrap();
        let TokenTree::Group(grammar) = trees[braces].clone() else { unreachable!() };
        for (number, first) in offered(grammar.stream()).into_iter().enumerate() {
            let mut keeps_values = first.keeps_values;
            let mut fixed = apply(&first, grammar.stream());
            // A case may have a second mistake.
            if let Some(second) = offered(fixed.clone()).first() {
                keeps_values &= second.keeps_values;
                fixed = apply(second, fixed);
            }
            let checked = ll1_syntax::check(fixed.clone());
            assert!(!checked.has_errors(), "{name}: {fixed}\n{}", checked.diagnostics[0]);
            if keeps_values {
                trees[braces] = Group::new(grammar.delimiter(), fixed).into();
                let file: TokenStream = trees.iter().cloned().collect();
                writeln!(program, "mod {name}_{number} {{ {file} }}").unwrap();
                compiled += 1;
            }
        }
    }
    for form in [
        "#[left]",
        "#[left(2)]",
        "#[prefix(3)]",
        "#[left_factor]",
        "#[greedy]",
        "#[lookahead]",
        "#[lookahead(",
        "++?",
    ] {
        assert!(program.replace(' ', "").contains(form), "none of {compiled} fixes has {form}");
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fixed_grammars.rs");
    fs::write(&path, program).unwrap();
    trybuild::TestCases::new().pass(path);
}

/// The name and the tokens of each case in a folder. The first brackets of each hold its grammar.
fn cases(folder: &str) -> Vec<(String, TokenStream)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ui").join(folder);
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|each| each.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
    paths.sort();
    let read = |path: &Path| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        (name, fs::read_to_string(path).unwrap().parse().unwrap())
    };
    paths.iter().map(|path| read(path)).collect()
}

/// What the first diagnostic offers.
fn offered(grammar: TokenStream) -> Vec<Fix> {
    let diagnostics = ll1_syntax::check(grammar).diagnostics;
    diagnostics.into_iter().next().map(|first| first.fixes).unwrap_or_default()
}

fn apply(fix: &Fix, grammar: TokenStream) -> TokenStream {
    let mut declarations: Vec<Vec<TokenTree>> = vec![Vec::new()];
    for tree in grammar {
        let open = declarations.last_mut().unwrap();
        let is_extern = open.first().is_some_and(|first| first.to_string() == "extern");
        let ends = tree.to_string() == ";" || is_extern && matches!(tree, TokenTree::Group(_));
        open.push(tree);
        declarations.extend(ends.then(Vec::new));
    }
    for (name, text) in &fix.rules {
        let new = text.parse::<TokenStream>().unwrap().into_iter().collect();
        let declares =
            |pair: &[TokenTree]| pair[0].to_string() == "rule" && pair[1].to_string() == *name;
        match declarations.iter_mut().find(|declaration| declaration.windows(2).any(declares)) {
            Some(old) => *old = new,
            None => declarations.push(new),
        }
    }
    declarations.into_iter().flatten().collect()
}
