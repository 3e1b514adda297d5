//! Random tables of operators, each as a `grammar!` whose actions bracket every application.

use fastrand::Rng;

use crate::scale::scaled;
use crate::{assemble, pick};

const COUNT: usize = scaled(20);
const SIGNS: &str = "+-*/^<=&!~%";

pub fn source(rng: &mut Rng) -> String {
    assemble((0..COUNT).map(|index| {
        let fixities: Vec<_> = (0..5).map(|_| *pick(rng, &["left", "left", "right", "nonassoc"])).collect();
        let mut rule = r#""(" e:e ")" { e } | "x" { "x".into() }"#.to_owned();
        let mut table = String::new();
        for sign in SIGNS.chars().take(rng.usize(4..=SIGNS.len())) {
            let mut forms = vec![*pick(rng, &["Infix", "Infix", "Infix", "Postfix", "Ternary"])];
            forms.extend((rng.u8(..3) == 0).then_some("Prefix"));
            for form in forms {
                let level = rng.usize(..fixities.len());
                let fixity = if form == "Prefix" { "prefix" } else { fixities[level] };
                let (items, shown) = match form {
                    "Prefix" => (format!(r#""{sign}" b:e"#), format!("{sign}{{b}}")),
                    "Postfix" => (format!(r#"a:e "{sign}""#), format!("{{a}}{sign}")),
                    "Infix" => (format!(r#"a:e "{sign}" b:e"#), format!("{{a}}{sign}{{b}}")),
                    _ => (format!(r#"a:e "{sign}" m:e ":" b:e"#), format!("{{a}}{sign}{{m}}:{{b}}")),
                };
                rule += &format!("\n| #[{fixity}({level})] {items} {{ format!(\"[{shown}]\") }}");
                table += &format!("Operator {{ sign: {sign:?}, form: {form}, level: {level}, fixity: {fixity:?} }}, ");
            }
        }
        let source = format!("pub mod o{index}; pub rule e -> String = {rule};");
        let case = format!("Case {{ source: {source:?}, operators: &[{table}], parse: o{index}::e, machine: machine!(o{index}::e) }},\n");
        (format!("ll1::grammar! {{ {source} }}\n"), case)
    }))
}
