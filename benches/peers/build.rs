fn main() {
    lalrpop::process_src().unwrap();
    lelwel::build("src/json/lelwel/json.llw");
    // lelwel has narrowed this to its own grammar.
    println!("cargo::rerun-if-changed=src/json/grammar.lalrpop");
}
