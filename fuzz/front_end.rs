//! No text makes the front end panic, nor does printing what it has read.
#![no_main]

use margay_syntax::{Options, SourceFile, load_with};

/// As much as the engine gives it.
const STACK_SIZE: usize = 512 << 20;

fn load_and_print(text: &str) {
    let loaded = load_with(vec![SourceFile::new("Input.scala", text)], &Options::default());

    for id in loaded.program.function_ids().filter(|&id| !loaded.program[id].flags.bundled) {
        loaded.definition(id);
        for code in loaded.program[id].code() {
            loaded.writer().show_flat(id, code);
        }
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
        thread.spawn_scoped(scope, || load_and_print(text)).expect("a thread can be started");
    });
});
