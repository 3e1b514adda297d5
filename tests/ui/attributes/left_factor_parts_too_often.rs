ll1::grammar! {
    pub mod parser;

    #[left_factor]
    pub rule top
        = A
        | A A
        | A A A
        | A A A A
        | A A A A A
        | A A A A A A
        | A A A A A A A
        | A A A A A A A A
        | A A A A A A A A A
        | A A A A A A A A A A
        | A A A A A A A A A A A
        | A A A A A A A A A A A A
        | A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A
        | A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A A;
    token A = "a";
}

fn main() {}
