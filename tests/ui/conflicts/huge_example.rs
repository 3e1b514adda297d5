ll1::grammar! {
    pub mod parser;
    token NUM = r"[0-9]+";

    pub rule top = a6 ("x" "y" | "x" "z");
    rule a6 = a5 a5 a5 a5 a5 a5 a5 a5;
    rule a5 = a4 a4 a4 a4 a4 a4 a4 a4;
    rule a4 = a3 a3 a3 a3 a3 a3 a3 a3;
    rule a3 = a2 a2 a2 a2 a2 a2 a2 a2;
    rule a2 = a1 a1 a1 a1 a1 a1 a1 a1;
    rule a1 = a0 a0 a0 a0 a0 a0 a0 a0;
    rule a0 = "(" NUM ")";
}

fn main() {}
