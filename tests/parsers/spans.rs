//! `@` and `span!()`.

use std::ops::Range;

use ll1::Spanned;

type Span = Range<usize>;

ll1::grammar! {
    mod spans;

    skip r"\s+";
    token NUM = r"[0-9]+";

    pub rule items -> (Spanned<&str>, Spanned<Vec<&str>>, Spanned<&str>)
        = a:@NUM "[" b:@NUM ** "," "]" c:@$("-" "-") { (a, b, c) };
    pub rule whole -> Span = NUM NUM? { span!() };

    // An empty match at the start, at the end or as all of its parent, with a token on each side.
    pub rule nested -> (Span, Span, (Span, Span, Span)) = "(" p:outer ")" { (span!(), p.0, p.1) };
    rule outer -> (Span, (Span, Span, Span)) = "a"? i:inner { (span!(), i) };
    rule inner -> (Span, Span, Span) = before:empty "b"? after:empty { (span!(), before, after) };
    rule empty -> Span = { span!() };

    pub rule fields -> Spanned<Vec<Spanned<Option<&str>>>> = "(" f:@(@NUM?) ++ "," ")" { f };
}

#[test]
fn a_span_runs_from_the_first_token_to_the_last() {
    let (a, b, c) = spans::items(" 1 [ 2, 3 ] - - ").unwrap();
    assert_eq!(a, Spanned { value: "1", span: 1..2 });
    assert_eq!(b, Spanned { value: vec!["2", "3"], span: 5..9 });
    assert_eq!(c, Spanned { value: "- -", span: 12..15 });
    assert_eq!(spans::whole("  12   ").unwrap(), 2..4);
    assert_eq!(spans::whole("\u{FEFF}1 2").unwrap(), 3..6);
}

#[test]
fn an_empty_span_lies_inside_its_parent() {
    let inside = |child: &Span, parent: &Span| {
        parent.start <= child.start && child.start <= child.end && child.end <= parent.end
    };
    for input in ["(  )", "(  a  )", "(  b  )", "(  a  b  )"] {
        let (all, outer, (inner, before, after)) = spans::nested(input).unwrap();
        assert!(before.is_empty() && after.is_empty(), "{input}");
        assert!(
            inside(&before, &inner) && inside(&after, &inner),
            "{input}: {before:?} {after:?} {inner:?}"
        );
        assert!(inside(&inner, &outer) && inside(&outer, &all), "{input}: {inner:?} {outer:?}");
        assert_eq!(input[outer].trim(), input[1..input.len() - 1].trim());
    }
    let fields = spans::fields("(  ,  1,  )").unwrap();
    assert_eq!(fields.span, 3..8);
    assert!(fields.value.iter().all(|field| inside(&field.span, &fields.span)), "{fields:?}");
}
