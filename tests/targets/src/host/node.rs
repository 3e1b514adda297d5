//! What `run.mjs` gives the module.

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    pub fn write(start: *const u8, length: usize);
    pub safe fn exit(status: usize) -> !;
}
