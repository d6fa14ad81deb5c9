//! The encoding of a source file.

use std::borrow::Cow;

/// A source encoding: its name for Ruby, and a codec that turns its text into Unicode and back.
#[derive(Clone, Debug)]
pub struct Encoding {
    name: Box<str>,
    codec: &'static encoding_rs::Encoding,
    /// The comment named it as `name-unix` or the like, which Ruby reads and Prism does not.
    pub has_emacs_suffix: bool,
}

impl Encoding {
    pub fn utf8() -> Self {
        Self { name: "UTF-8".into(), codec: encoding_rs::UTF_8, has_emacs_suffix: false }
    }

    /// The encoding that a magic comment names.
    pub fn named(label: &str) -> Self {
        let lower = label.to_ascii_lowercase();
        // Emacs appends the style of line ends. `utf8-mac` is an encoding of its own.
        let suffix =
            ["-unix", "-dos", "-mac"].into_iter().find(|suffix| lower.ends_with(suffix) && lower != "utf8-mac");
        let length = label.len() - suffix.map_or(0, str::len);
        let codec = match &lower[..length] {
            "utf-8" | "cp65001" => return Self::utf8(),
            name if name.starts_with("utf8-") || name.starts_with("utf-8-") => encoding_rs::UTF_8,
            "cp932" | "cswindows31j" | "pck" | "macjapanese" | "macjapan" => encoding_rs::SHIFT_JIS,
            name if name.starts_with("sjis") => encoding_rs::SHIFT_JIS,
            "eucjp" | "eucjp-ms" | "euc-jp-ms" | "cp51932" | "euc-jis-2004" | "euc-jisx0213" => encoding_rs::EUC_JP,
            "cp936" | "euc-cn" | "euccn" | "gb12345" => encoding_rs::GBK,
            "cp949" | "euckr" => encoding_rs::EUC_KR,
            "cp950" | "cp951" | "big5-uao" | "big5-hkscs:2008" => encoding_rs::BIG5,
            // Windows-1252 maps every byte to a character and back, so it can stand in for any one-byte encoding.
            name => encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
                .filter(|codec| codec.is_ascii_compatible())
                .unwrap_or(encoding_rs::WINDOWS_1252),
        };
        Self { name: label[..length].into(), codec, has_emacs_suffix: suffix.is_some() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_utf8(&self) -> bool {
        &*self.name == "UTF-8"
    }

    /// Invalid bytes become U+FFFD.
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.codec.decode_without_bom_handling(bytes).0
    }

    /// `None` when the encoding lacks one of the characters.
    pub fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        let (bytes, _, unmappable) = self.codec.encode(text);
        (!unmappable).then_some(bytes)
    }
}
