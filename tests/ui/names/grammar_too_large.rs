macro_rules! doubled {
    ([] $($items:tt)*) => { ll1::grammar! { pub mod parser; pub rule top = $($items)*; } };
    ([x $($more:tt)*] $($items:tt)*) => { doubled! { [$($more)*] $($items)* $($items)* } };
}

doubled! { [x x x x x x x x x x x x x x x] ("a") }

fn main() {}
