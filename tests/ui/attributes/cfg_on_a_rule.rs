ll1::grammar! {
    pub mod parser;

    #[cfg(unix)]
    pub rule separator = "/";
    #[cfg(not(unix))]
    pub rule separator = "\\";
}

fn main() {}
