//! The summary of any library file comes back from the cache as it went in, and never once its entry is damaged.
#![no_main]

use ril_index::libraries::{CacheEntry, LibraryText};
use ril_ir::RubyVersion;
use ril_lower::Target;
use std::fs;

libfuzzer_sys::fuzz_target!(|input: (u16, &[u8])| {
    let (offset, bytes) = input;
    let folder = std::env::temp_dir().join(format!("ril-fuzz-{}", std::process::id()));
    let target = Target { ruby: RubyVersion(3, 4), chosen: true };
    let texts = [LibraryText { path: b"/fuzz.rb".to_vec(), bytes: bytes.to_vec(), target }];
    let entry = CacheEntry::new(&folder.join("entry"), b"build", &texts);

    entry.write(&[texts[0].summarize()]);
    let path = fs::read_dir(&folder).unwrap().next().expect("an entry is written").unwrap().path();
    let whole = fs::read(&path).unwrap();
    entry.write(&entry.read().expect("a whole entry is read"));
    assert_eq!(fs::read(&path).unwrap(), whole);

    let (before, after) = whole.split_at(usize::from(offset) % whole.len());
    let changed = [before, &[!after[0]], &after[1..]].concat();
    for damaged in [before.to_vec(), changed, [before, bytes].concat()] {
        fs::write(&path, &damaged).unwrap();
        assert_eq!(entry.read().is_some(), damaged == whole);
    }
    fs::remove_dir_all(folder).unwrap();
});
