//! Any bytes give an error, or contracts or a profile that can be used and that are read back as they were written.
#![no_main]

use ril_contracts::{Arguments, Contracts, Profile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(contracts) = Contracts::read(bytes) {
        for contract in contracts.iter() {
            contract.automaton.overloads();
            contract.outcomes(&Arguments { positional: vec![None; bytes.len() % 4], keywords: Vec::new() });
        }
        assert_eq!(Contracts::read(&contracts.write()), Ok(contracts));
    }
    if let Ok(profile) = Profile::read(bytes) {
        assert_eq!(Profile::read(&profile.write()), Ok(profile));
    }
});
