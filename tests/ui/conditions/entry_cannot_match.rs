ll1::grammar! {
    pub mod parser;
    flag Await;

    pub rule top = "(" wait ")";
    rule wait = #[if(Await)] "await";
}

fn main() {}
