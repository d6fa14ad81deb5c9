//! Any text gives an error, or signatures that a project can list.
#![no_main]

use ril_infer::{Limits, Project};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut project = Project::new(None);
    if project.replace_signatures(b"fuzz.rbs", Some(&String::from_utf8_lossy(bytes))).is_ok() {
        project.query(Limits { goals: 100, time: None, cancelled: Default::default() }).to_rbs();
    }
});
