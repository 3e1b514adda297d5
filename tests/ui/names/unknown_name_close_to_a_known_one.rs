ll1::grammar! {
    pub mod parser;

    pub rule list = "[" valeu ** "," "]";
    rule value = num;
    token NUM = r"[0-9]+";
}

fn main() {}
