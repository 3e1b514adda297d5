ll1::grammar! {
    mod m;
    token ID = "[a-z]+";

    pub rule e = #[left(1)] e "or" e | #[left(2)] e "like" e ("escape" e)? | ID;
}

fn main() {}
