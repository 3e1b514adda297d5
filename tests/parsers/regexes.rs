//! A regex means the same to the fast paths and to logos.

use ll1::ErrorKind;

/// The grammar twice: as `fast`, and as `by_logos` with no fast paths.
macro_rules! both_lexers {
    ($(#[$option:ident])* mod; $($declarations:tt)*) => {
        ll1::grammar! { $(#[$option])* mod fast; $($declarations)* }
        ll1::grammar! { $(#[$option])* #[no_fast_paths] mod by_logos; $($declarations)* }
    };
}

#[test]
fn an_optional_repetition_may_be_absent_after_a_unicode_class() {
    both_lexers! { mod; token T = r"\p{L}+(?:[0-9]+)?"; pub rule word -> &'input str = T; }
    for word in [fast::word, by_logos::word] {
        for text in ["été", "été12", "summer"] {
            assert_eq!(word(text).unwrap(), text);
        }
    }
}

#[test]
fn an_optional_count_may_be_absent_after_a_long_one() {
    both_lexers! { mod; token T = "0x[0-9a-f]{40}(?:[0-9a-f]{24})?"; pub rule hash = T; }
    for hash in [fast::hash, by_logos::hash] {
        let lengths = (0..100).filter(|&digits| hash(&format!("0x{}", "a".repeat(digits))).is_ok());
        assert_eq!(lengths.collect::<Vec<_>>(), [40, 64]);
    }
}

#[test]
fn an_invalid_token_ends_where_no_match_is_left() {
    both_lexers! { mod; token T = "abc[x&&y]|d"; pub rule one = T; }
    for one in [fast::one, by_logos::one] {
        let error = one("abc").unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::InvalidToken));
        assert_eq!(error.span(), 0..1);
    }
}

#[test]
fn bytes_and_characters_stay_apart() {
    both_lexers! { #[bytes] mod; token T = r"\xE9(?u:\xE9+)?[\x80-\x81](?u:[é-ê])?"; pub rule one = T; }
    for one in [fast::one, by_logos::one] {
        assert!(one(b"\xE9\x80").is_ok() && one(b"\xE9\xC3\xA9\xC3\xA9\x81\xC3\xAA").is_ok());
        assert!(one(b"\xC3\xA9\x80").is_err() && one(b"\xE9\xE9\x80").is_err());
    }
}

#[test]
fn logos_takes_no_text_for_a_subpattern() {
    both_lexers! { mod; token T = r"\(\?&b\)"; pub rule two = "(?&a)" T; }
    for two in [fast::two, by_logos::two] {
        assert!(two("(?&a)(?&b)").is_ok());
    }
}
