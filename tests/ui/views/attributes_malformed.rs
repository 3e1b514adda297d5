ll1::grammar! {
    #[ast] mod lang;
    pub rule a = #[variant] "a" | "b";
    pub rule b = #[variant(Self)] "a" | "b";
    pub rule c = (#[variant(Inner)] "a" | #[transparent] "b");
    #[recover] pub rule d -> u8 = "d" { 1 };
    #[ast] pub rule e = "e";
}

fn main() {}
