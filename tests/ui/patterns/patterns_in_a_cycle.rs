ll1::grammar! {
    pub mod parser;

    pattern LIST = r"\[(?&ITEM)*\]";
    pattern ITEM = r"[a-z]|(?&LIST)";
    token VALUE = r"(?&ITEM)";
    pub rule top = VALUE;
}

fn main() {}
