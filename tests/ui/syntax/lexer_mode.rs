ll1::grammar! {
    pub mod parser;

    mode text {
        token TEXT = "[^<]+";
    }

    pub rule element = "<" TEXT ">";
}

fn main() {}
