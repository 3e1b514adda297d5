//! Hostile inputs get the right verdict from both readers, and a lossless tree.

mod cases;

use cases::{CASES, Case, Verdict};
use ll1::ErrorKind;

#[test]
fn hostile_inputs_get_their_verdict_and_a_lossless_tree() {
    for Case { name, verdict, input, typed, tree } in CASES {
        let input = input(1000);
        let (error, (errors, length)) = (typed(&input).err(), tree(&input));
        let found = error.as_ref().map_or(Verdict::Valid, |error| match error.kind() {
            ErrorKind::TooDeep => Verdict::TooDeep,
            _ => Verdict::Invalid,
        });
        assert_eq!((found, length), (*verdict, input.len()), "{name}: {error:?}");
        let [typed, tree] =
            [error.as_ref(), errors.first()].map(|each| each.map(ToString::to_string));
        assert_eq!(typed, tree, "{name}");
    }
}
