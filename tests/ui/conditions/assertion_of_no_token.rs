ll1::grammar! {
    pub mod parser;
    skip r"\s+";
    token ID = r"[a-z]+";

    pub rule of_a_rule = &path ID;
    pub rule of_two_tokens = !("let" "[") ID;
    pub rule without_a_sign = ID (";" | <newline>) <end>;
    pub rule misspelt = ID &<eof>;
    pub rule optional = ID (!";")?;
    rule path = ID ++ ".";
}

fn main() {}
