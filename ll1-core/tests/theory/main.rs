//! The public API of ll1-core, against published results and independent oracles.

mod conflicts;
mod examples;
mod oracle;
mod second;
mod sets;
mod structures;
mod support;
mod transform;
