//! The value that the typed random grammars build.

use std::ops::Range;

use ll1::Spanned;

#[derive(Debug, Default)]
pub struct Node {
    span: Option<Range<usize>>,
    /// The text, if it is a token.
    text: String,
    children: Vec<Node>,
}

impl Node {
    pub fn new(span: Range<usize>, children: Vec<Self>) -> Self {
        Self { span: Some(span), children, ..Self::default() }
    }

    /// The node's tokens in order, once every span has been checked against them and against its parent.
    pub fn checked_tokens(&self, input: &str, parent: &Range<usize>) -> String {
        let span = self.span.as_ref().unwrap_or(parent);
        assert!(
            parent.start <= span.start && span.end <= parent.end,
            "{span:?} in {parent:?} of {input:?}"
        );
        let children = self.children.iter().map(|child| child.checked_tokens(input, span));
        let tokens = self.text.clone() + &children.collect::<String>();
        if self.span.is_some() {
            let text = &input[span.clone()];
            assert_eq!(
                (text.trim(), text.replace([' ', ','], "")),
                (text, tokens.clone()),
                "{span:?} of {input:?}"
            );
        }
        tokens
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl<T: Into<Self>> From<Spanned<T>> for Node {
    fn from(item: Spanned<T>) -> Self {
        Self::new(item.span, vec![item.value.into()])
    }
}

impl<T: Into<Self>> From<Vec<T>> for Node {
    fn from(items: Vec<T>) -> Self {
        Self { children: items.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

impl<T: Into<Self>> From<Option<T>> for Node {
    fn from(item: Option<T>) -> Self {
        item.map(Into::into).unwrap_or_default()
    }
}
