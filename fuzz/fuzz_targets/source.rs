//! Any bytes give an error, or a program that verifies, prints, and has graphs, findings and an outline.
#![no_main]

use ril_flow::{Check, File};
use ril_ir::{Id, Layout, RubyVersion};
use ril_lower::Target;

libfuzzer_sys::fuzz_target!(
    // The product catches the panics of lib-ruby-parser, so only a panic that escapes counts.
    init: std::panic::set_hook(Box::new(|panic| eprintln!("{panic}"))),
    |bytes: &[u8]| {
        let ruby = if bytes.len().is_multiple_of(2) { RubyVersion(3, 1) } else { RubyVersion(3, 4) };
        if let Ok(program) = ril_lower::lower(b"fuzz.rb", bytes.to_vec(), Target { ruby, chosen: false }) {
            assert_eq!(ril_ir::verify(&program), Ok(()));
            ril_ir::to_ruby(&program, Id::ROOT, Layout::KeepLines);
            let file = File::new(program);
            file.program.scope_ids().for_each(|scope| _ = file.unfolded_cfg(scope));
            file.prepare(&Check::ALL);
            ril_index::outline::outline_of(&file, b"fuzz.rb");
        }
    }
);
