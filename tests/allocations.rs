//! A parser allocates only for the values that its actions use.

#![allow(unsafe_code, reason = "an allocator is unsafe to implement")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations<T>(parse: impl FnOnce() -> Result<T, ll1::Error>) -> usize {
    let before = ALLOCATIONS.get();
    assert!(parse().is_ok());
    ALLOCATIONS.get() - before
}

ll1::grammar! {
    mod data;

    skip r"\s+";
    token NUM = r"[0-9]+";
    token WORD = r"\p{Greek}+";

    pub rule value = "{" (WORD ":" value) **? "," "}" | "[" value* "]" | sum;
    rule sum = #[left] sum "+" sum | number+ ";";
    rule number -> u32 = n:NUM { n.parse()? };

    pub rule text -> &str = $number*;
    pub rule list = number rest;
    rule rest = "," list | ();
    pub rule count -> usize = NUM n:count { n + 1 } | { 0 };
    pub rule numbers -> Vec<u32> = number*;
}

#[test]
fn validating_allocates_nothing() {
    let input = format!("[{}]", "{α: [1 2; + 3;], β: {},} ".repeat(100));
    assert_eq!(allocations(|| data::value(&input)), 0);
    assert_eq!(allocations(|| data::text("1 2 3")), 0);
    assert_eq!(allocations(|| data::list("1, 2, 3")), 0);
    assert_eq!(allocations(|| data::count("1 2 3")), 0);
}

#[test]
fn a_repetition_that_is_taken_allocates_its_vec() {
    assert_eq!(allocations(|| data::numbers("1 2 3")), 1);
}

#[test]
fn a_tree_allocates_nothing_for_each_node() {
    let count = |items| {
        let input = format!("[{}]", "{α: [1 2; + 3;], β: {},} ".repeat(items));
        allocations(|| Ok(data::tree::value(&input)))
    };
    assert!(count(5000) < count(50) + 20);
}

ll1::grammar! {
    #[ast] mod viewed;
    token NUM = "[0-9]";

    pub rule list = "[" items:sum ** "," "]" label:(":" NUM)?;
    rule sum = #[left] #[variant(Add)] left:sum "+" right:sum | #[transparent] list | NUM;
}

#[test]
fn views_allocate_nothing_and_nor_do_their_bindings() {
    use viewed::ast::{List, Sum};
    fn count(sum: Sum<'_>) -> usize {
        match sum {
            Sum::Add(add) => count(add.left().unwrap()) + add.right().map_or(0, count),
            Sum::List(list) => list.items().map(count).sum::<usize>() + list.label().iter().len(),
            Sum::Num(_) => 1,
        }
    }
    let (tree, mut numbers) = (viewed::tree::list("[1+[2,3]:4,5+]"), 0);
    let view = || {
        numbers = count(Sum::List(List::cast(tree.root()).unwrap()));
        Ok(())
    };
    assert_eq!((allocations(view), numbers), (0, 5));
    assert_eq!(allocations(|| viewed::list("[1+[2,3]:4,5]")), 0);
}
