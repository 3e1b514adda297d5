//! No input overflows a small stack, in parsing, printing or dropping.

use ll1::ErrorKind;

use super::{lua, print};

/// Parses, prints and drops `source` on a stack of 2 MiB, and gives the length of the print.
fn on_small_stack(source: String) -> Result<usize, lua::Error> {
    let work = move || Ok(print::Tree(&lua::chunk(source.as_bytes())?).to_string().len());
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn what_luac_nests_is_parsed_and_far_more_is_too_deep() {
    // luac stops short of 200 levels, and counts a statement and each operand as one.
    for (start, open, middle, close, levels) in [
        ("return ", "(", "1", ")", 200),
        ("return ", "{", "", "}", 200),
        ("return ", "{a=", "1", "}", 200),
        ("return ", "a[", "1", "]", 200),
        ("return ", "a:b(", "", ")", 200),
        ("return ", "f{", "", "}", 200),
        ("return ", "not ", "1", "", 200),
        ("return ", "a..", "a", "", 200),
        ("return ", "a or a and a<a|a~a&a<<a+a*(", "1", ")", 23),
        ("", "do ", "", " end", 200),
        ("", "if a then else ", "", " end", 200),
        ("", "for a in b do ", "", " end", 200),
        ("", "local function f() ", "", " end", 200),
        ("", "return function() ", "", " end", 200),
        ("", "a, b = function() ", "", " end", 100),
        ("", "f{function() ", "", " end}", 100),
    ] {
        let nest = |count| {
            on_small_stack([start, &open.repeat(count), middle, &close.repeat(count)].concat())
        };
        nest(levels).unwrap_or_else(|error| panic!("{open}: {error}"));
        assert!(matches!(nest(10_000).unwrap_err().kind(), ErrorKind::TooDeep), "{open}");

        // The search ends on the deepest tree that the parser accepts, which must print too.
        let counts: Vec<_> = (0..10_000).collect();
        // The innermost brackets may be empty, and then nest nothing.
        let deepest = counts.partition_point(|&count| nest(count).is_ok()) - 1;
        assert!(deepest <= 512 + 1, "{open}");
    }
}

#[test]
fn length_is_not_nesting() {
    const LINKS: usize = 30_000;
    for (start, link, end) in [
        ("return 1", "+1", ""),
        ("return 1", "*1-1 or 1", ""),
        ("return a", ".b", ""),
        ("f", "()", ""),
        ("f", ":g''[1]{}", ""),
        ("if a then ", "elseif a then ", "end"),
        ("function a", ".b", "() end"),
        ("function f(", "a,", "...) end"),
        ("a", ",a", "=1"),
        ("return {", "1,", "}"),
        ("", "a=1 ", ""),
    ] {
        let printed = on_small_stack([start, &link.repeat(LINKS), end].concat()).unwrap();
        assert!(printed > 2 * LINKS, "{link}");
    }
}
