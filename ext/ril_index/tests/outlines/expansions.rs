//! Outlines with what macros say of a file.

use super::lower;
use ril_flow::File;
use ril_index::outline::{
    Expansion, Holder, MacroBody, MacroMethod, expanded_outline_of, library_outline_of, outline_of,
};
use ril_ir::{Id, Kind, Program};
use ril_lower::{Hole, Insertion, Template};

/// `expand` is given the program and its first call.
#[track_caller]
fn check(input: &str, expand: impl FnOnce(&Program, Id) -> Expansion, expect: &str) {
    let file = File::new(lower(input));
    let call = first(&file.program, Kind::Call);
    let expansion = Expansion { understood: vec![call], ..expand(&file.program, call) };
    let (outline, failures) = expanded_outline_of(&file, b"input.rb", expansion);
    assert!(failures.is_empty(), "{failures:?}");
    assert!(outline.to_string() == expect.trim_start(), "the outline is:\n{outline}");
}

fn first(program: &Program, kind: Kind) -> Id {
    program.ids().find(|&node| program[node].kind() == kind).expect("a node of that kind")
}

fn code(after: Id, text: &str) -> Insertion {
    Insertion { after, code: Hole::Template(Template { text: text.into(), shown: text.into(), holes: Vec::new() }) }
}

fn method(program: &Program, site: Id, name: &str) -> MacroMethod {
    MacroMethod {
        site,
        names: vec![name.into()],
        signature: None,
        holder: Holder { class: None, singleton: false },
        is_private: false,
        is_hook: false,
        body: None,
        observed: None,
        file: None,
        span: program.span(site),
    }
}

#[test]
fn a_method_has_a_signature_or_a_block() {
    check(
        "class Oven\n  dial(:heat) { 1 }\nend",
        |program, call| {
            let body = Some(MacroBody::Node(first(program, Kind::Block)));
            let methods = vec![
                MacroMethod { signature: Some("(Integer) -> void".into()), ..method(program, call, "heat=") },
                MacroMethod { body, is_private: true, ..method(program, call, "heat") },
            ];
            Expansion { methods, ..Expansion::default() }
        },
        r#"
#0: class Oven in Object
unit 0: main
  %2 = module #0
  %3 = write Oven = %2
  %4 = enter unit 1
  %5 = unknown
unit 1: body, self is #0
  %2 = self
  %4 = %2.dial(:heat) &%5
  %5 = block 1
  %7 = define
  block 1, a lambda heat, self is a #0
    leave 1
  %7 declares heat= of #0 as unit 2
  %7 declares heat of #0 as block 1, private
  mentions heat
unit 2: generated method heat=, self is a #0
  %2 = parameter ?: Required
  %3 = unknown
  leave %3
"#,
    );
}

#[test]
fn inserted_code_declares_as_written_code_does() {
    check(
        "class Oven\n  timed\nend",
        |_, call| Expansion {
            insertions: vec![code(call, "include Timer; attr_reader :left")],
            ..Expansion::default()
        },
        r#"
#0: class Oven in Object
#0 includes Timer
unit 0: main
  %2 = module #0
  %3 = write Oven = %2
  %4 = enter unit 1
  %5 = unknown
unit 1: body, self is #0
  %2 = self
  %3 = %2.timed()
  %4 = Timer
  %5 = %2.include(%4), implied after %3
  %7 = %2.attr_reader(:left), implied after %5
  %7 declares left of #0 as unit 2
unit 2: generated method left, self is a #0
  %2 = read @left
  leave %2
"#,
    );
}

#[test]
fn delegation_is_read_only_in_a_library() {
    let file = File::new(lower("class Oven\n  delegate :heat, to: :dial\nend"));
    assert!(library_outline_of(&file, b"input.rb").to_string().contains("declares heat of #0"));

    let in_project = outline_of(&file, b"input.rb").to_string();
    assert!(in_project.starts_with("#0: class Oven in Object, dynamic\n") && !in_project.contains("declares"));
}

#[test]
fn code_after_any_node_is_refused_or_leaves_a_valid_program() {
    let file = File::new(lower(
        r#"
def bake(heat = warm(1), tray: (pick if heat))
  defined?(peek(heat).door) && rest
  for loaf in tray do next if loaf.done?; loaf.turn end
  case heat
  in Integer => degrees if degrees.even? then cool
  end
  while check(heat)..check(tray) do heat&.drop(1) end
  "at #{label}" =~ /#{mark}/o
  tray.each { |loaf, side = top| redo unless loaf }
rescue *errors, Timeout.kind => failure
  retry
ensure
  return close
end
"#,
    ));
    let mut accepted = 0;
    for node in file.program.ids() {
        let insertions = vec![code(node, "extra = sift(1) { 2 }")];
        let inserted = ril_lower::insert(&file.program, &insertions);
        let place = file.program.source.text(file.program.span(node));
        assert_eq!(ril_ir::verify(&inserted.program), Ok(()), "after `{place}`");

        let (_, failures) = expanded_outline_of(&file, b"input.rb", Expansion { insertions, ..Expansion::default() });
        accepted += usize::from(failures.is_empty());
    }
    assert!(accepted > 30, "only {accepted} places took the code");
}
