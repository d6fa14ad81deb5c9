//! The summary and the bodies of any library file come back from the cache as they went in, and never once their entry
//! is damaged.
#![no_main]

use ril_index::libraries::{CacheEntry, LibraryText, Summary};
use ril_index::outline::Unit;
use ril_ir::RubyVersion;
use ril_lower::Target;
use std::fs;

type Content = (Summary, Vec<Unit>);

libfuzzer_sys::fuzz_target!(|input: (u16, &[u8])| {
    let (offset, bytes) = input;
    let folder = std::env::temp_dir().join(format!("ril-fuzz-{}", std::process::id()));
    let target = Target { ruby: RubyVersion(3, 4), chosen: true };
    let texts = [LibraryText { path: b"/fuzz.rb".to_vec(), bytes: bytes.to_vec(), target }];
    let entry = CacheEntry::new(&folder.join("entry"), b"build", &texts);

    entry.write(&(texts[0].summarize(), texts[0].units()));
    let path = fs::read_dir(&folder).unwrap().next().expect("an entry is written").unwrap().path();
    let whole = fs::read(&path).unwrap();
    entry.write(&entry.read::<Content>().expect("a whole entry is read"));
    assert_eq!(fs::read(&path).unwrap(), whole);

    let (before, after) = whole.split_at(usize::from(offset) % whole.len());
    let changed = [before, &[!after[0]], &after[1..]].concat();
    for damaged in [before.to_vec(), changed, [before, bytes].concat()] {
        fs::write(&path, &damaged).unwrap();
        assert_eq!(entry.read::<Content>().is_some(), damaged == whole);
    }
    fs::remove_dir_all(folder).unwrap();
});
