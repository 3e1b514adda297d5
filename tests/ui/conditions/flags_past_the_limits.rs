ll1::grammar! {
    pub mod many_flags;
    flag A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q;

    pub rule top = "a";
}

ll1::grammar! {
    pub mod many_settings;
    flag A, B, C, D, E, F, G, H, I, J, K, L;

    pub rule top
        = "a" top[+A] | "b" top[+B] | "c" top[+C] | "d" top[+D] | "e" top[+E] | "f" top[+F]
        | "g" top[+G] | "h" top[+H] | "i" top[+I] | "j" top[+J] | "k" top[+K] | "l" top[+L]
        | #[if(A, B, C, D, E, F, G, H, I, J, K, L)] ".";
}

fn main() {}
