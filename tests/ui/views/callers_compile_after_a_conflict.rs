ll1::grammar! {
    #[ast] mod lang;
    token NAME = "[a-z]+";
    #[recover(span!().len())]
    pub rule item -> usize = #[variant(Set)] name:NAME "=" { 1 } | #[variant(Get)] NAME { 2 };
}

fn main() {
    let _: Option<usize> = lang::recover::item("").0;
    if let Some(lang::ast::Item::Set(set)) = lang::ast::Item::cast(lang::tree::item("").root()) {
        let _: &str = set.name().unwrap().text();
    }
}
