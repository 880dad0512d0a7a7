//! No text makes the front end panic, nor does printing what it has accepted.
#![no_main]

use margay_syntax::Loaded;

/// As much as the engine gives it.
const STACK_SIZE: usize = 512 << 20;

fn load_and_print(text: &str) {
    let Ok(loaded) = Loaded::from_text(text) else { return };

    for id in loaded.program.function_ids().filter(|&id| !loaded.program[id].flags.bundled) {
        loaded.definition(id);
        for code in loaded.program[id].code() {
            loaded.show_flat(id, code);
        }
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
        thread.spawn_scoped(scope, || load_and_print(text)).expect("a thread can be started");
    });
});
