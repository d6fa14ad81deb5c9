//! What would overflow the stack of the parser is refused, and nothing else.

use ril_index::signatures::parse_file;

const MANY: usize = 100_000;

fn error_of(text: &str) -> Option<String> {
    parse_file(text).err()
}

#[test]
fn deep_nesting_is_refused() {
    let texts = [
        format!("A: {}", "[".repeat(MANY)),
        format!("A: {}nil", "^() -> ".repeat(MANY)),
        format!("A: {}", "[\"]\", ".repeat(MANY)),
        format!("A: {}", "[ # ]\n".repeat(MANY)),
        "class A\n".repeat(MANY),
        "module A : B\ndef end: -> nil\n".repeat(MANY),
    ];
    for text in texts {
        assert_eq!(error_of(&text).as_deref(), Some("a type is nested too deeply"), "{}", &text[..30]);
    }
}

#[test]
fn long_flat_files_are_read() {
    let declarations = [
        "class A end\n",
        "module A::B = C\n",
        "type a = ^() -> nil\n",
        "A: \"(\" # (\n",
        "%a{(} class A def class: -> class end\n",
        "class A def `: (String `(`) -> :` end\n$\": nil\n",
    ];
    for declaration in declarations {
        assert_eq!(error_of(&declaration.repeat(1000)), None, "{declaration}");
    }
}

#[test]
fn a_file_may_be_cut_anywhere() {
    let text = "class A[T] < B\n %a{é} def `é`: (\"é\\\"\", :'a', void) -> ^() -> T # é\n attr_reader a (): $é\nend";
    for (end, _) in text.char_indices().skip(1) {
        assert!(error_of(&text[..end]).is_some(), "{}", &text[..end]);
    }
}
