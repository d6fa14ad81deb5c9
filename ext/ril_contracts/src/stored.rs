//! What all stored files share: JSON with the number of its format and its kind.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const FORMAT: u64 = 1;

#[derive(Deserialize)]
struct Header {
    format: u64,
    kind: Option<String>,
}

#[derive(Serialize)]
struct Envelope<'a, T> {
    format: u64,
    kind: &'a str,
    #[serde(flatten)]
    content: &'a T,
}

/// FNV-1a of some source. A checkout with other line ends has the same one.
pub fn digest(source: &[u8]) -> String {
    let bytes = source.iter().filter(|&&it| it != b'\r');
    format!(
        "{:016x}",
        bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, &it| (hash ^ u64::from(it)).wrapping_mul(0x100_0000_01b3))
    )
}

pub(crate) fn read<T: DeserializeOwned>(bytes: &[u8], kind: &str) -> Result<T, String> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    match serde_json::from_slice(bytes).map_err(damage)? {
        Header { format, .. } if format > FORMAT => {
            Err(format!("it has format {format}, from a newer ril; this one reads format {FORMAT}"))
        }
        Header { format: FORMAT, kind: Some(own) } if own == kind => serde_json::from_slice(bytes).map_err(damage),
        _ => Err(format!("it is not a {kind} file of ril")),
    }
}

pub(crate) fn write<T: Serialize>(content: &T, kind: &str) -> Vec<u8> {
    let mut bytes =
        serde_json::to_vec_pretty(&Envelope { format: FORMAT, kind, content }).expect("every key is a string");
    bytes.push(b'\n');
    bytes
}

pub(crate) fn damage(reason: impl std::fmt::Display) -> String {
    format!("it is damaged: {reason}")
}
