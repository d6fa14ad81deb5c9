//! Any bytes, read as a template, give an error or a program that verifies, prints, and has findings and an outline.
#![no_main]

use ril_flow::{Check, File};
use ril_ir::{Id, Layout, RubyVersion};
use ril_lower::Target;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let target = Target { ruby: RubyVersion(3, 4), chosen: true };
    if let Ok(program) = ril_lower::lower(b"fuzz.erb", bytes.to_vec(), target) {
        assert_eq!(program.source.bytes, bytes);
        assert_eq!(ril_ir::verify(&program), Ok(()));
        ril_ir::to_ruby(&program, Id::ROOT, Layout::KeepLines);
        let file = File::new(program);
        file.prepare(&Check::ALL);
        ril_index::outline::outline_of(&file, b"fuzz.erb");
    }
});
