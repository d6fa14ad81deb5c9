//! Ruby in, printed RIL out. What the output does when it runs is tested by the specs.

use ril_ir::{Id, Layout, Program, RubyVersion};
use ril_lower::{Error, Target, lower, lower_classic};

const TARGET: Target = Target { ruby: RubyVersion(3, 1), chosen: true };

fn printed(program: &Program, layout: Layout) -> String {
    String::from_utf8(ril_ir::to_ruby(program, Id::ROOT, layout)).unwrap()
}

/// Both parsers must give `expected`, in which `; ` stands for a line break and its indentation.
#[track_caller]
fn check(source: &str, expected: &str) {
    for parser in [lower, lower_classic] {
        let program = parser(b"a.rb", source.into(), TARGET).unwrap();
        assert_eq!(ril_ir::verify(&program), Ok(()));
        let lines: Vec<String> =
            printed(&program, Layout::Indented).lines().map(|line| line.trim().to_owned()).collect();
        assert_eq!(lines.join("; ").replace("__t", "t"), expected);
    }
}

#[test]
fn a_call_writes_its_target_directly() {
    check("x = a.b", "t1 = a; x = t1.b()");
    check("a = 1; @x = a + 2", "a = 1; @x = a.+(2)");
}

#[test]
fn an_operand_is_copied_only_when_order_needs_it() {
    check("x = 1; f(x, g)", "x = 1; t1 = g; f(x, t1)");
    check("x = 1; f(x, x = 2)", "x = 1; t1 = x; x = 2; f(t1, x)");
    check("f(@x, g)", "t1 = @x; t2 = g; f(t1, t2)");
    check("f(g, @x)", "t1 = g; f(t1, @x)");
    check("x = 1; f(x, g); h { x = 2 }", "x = 1; t1 = x; t2 = g; f(t1, t2); h() {; x = 2; next x; }");
}

#[test]
fn conditions_become_if() {
    check("f unless @a", "unless @a; f; end");
    check("f if @a && @b", "if @a; if @b; f; end; end");
    check("x = @a || @b", "if @a; x = @a; else; x = @b; end");
    check("x = @a&.b", "if nil.equal?(@a); x = nil; else; x = @a.b(); end");
    check("x = !@a", "x = @a.!()");
}

#[test]
fn a_loop_tests_at_the_top_of_its_body() {
    check("f while @a", "while @a; f; end");
    check("until g do f end", "while true; t1 = g; if t1; break; else; f; end; end");
    check("begin f end while g", "begin; f; end while g");
}

#[test]
fn every_path_ends_in_a_jump() {
    check("def m; end", "def m; return nil; end");
    check("def m(a) = (1 if a)", "def m(a); if a; return 1; else; return nil; end; end");
    check("f { }", "f() {; next nil; }");
}

#[test]
fn what_ruby_implies_is_spelled_out() {
    check("def m(a, *b, c:) = super", "def m(a, *b, c:); t1 = super(a, *b, c: c); return t1; end");
    check("f rescue 1", "begin; f; rescue ::StandardError; 1; end");
    check("f { _1 }", "f() { |t_1|; next t_1; }");
    check("x = 1; f(x:)", "x = 1; f(x: x)");
    check("x = \"a#{@b}\"", "t1 = \"#{@b}\"; x = \"a#{t1}\"");
    check("/(?<a>.)/ =~ @s; 1", "t1 = /(?<a>.)/.=~(@s); if t1; a = $~.[](:a); else; a = nil; end; 1");
}

#[test]
fn a_squiggly_heredoc_keeps_the_spaces_after_an_interpolation() {
    check("x = <<~A\n  #{@a}  b\nA\n", "t1 = \"#{@a}\"; x = \"#{t1}  b\\n\"");
}

#[test]
fn a_named_capture_is_a_local_for_the_lexer_too() {
    check("/(?<a>.)/ =~ @s; a -1", "t1 = /(?<a>.)/.=~(@s); if t1; a = $~.[](:a); else; a = nil; end; a.-(1)");
}

#[test]
fn temporaries_avoid_the_names_of_the_source() {
    let program = lower(b"a.rb", b"__t1 = f(g)".into(), TARGET).unwrap();
    assert_eq!(printed(&program, Layout::Indented), "___t1 = g\n__t1 = f(___t1)\n");
}

#[test]
fn arguments_on_later_lines_run_within_their_call() {
    let program = lower(b"a.rb", b"f(\n  g\n)\nh\n".into(), TARGET).unwrap();
    assert_eq!(printed(&program, Layout::KeepLines), "f((\n__t1 = g; __t1))\n\nh\n");
}

#[test]
fn the_printer_for_people_has_no_temporaries() {
    let program = lower(b"a.rb", b"x = (a + 1) * b.c\nf(a && b)".into(), TARGET).unwrap();
    assert_eq!(ril_ir::to_text(&program, Id::ROOT), b"x = (a + 1) * b.c\nf(a && b)\n");
}

#[test]
fn a_syntax_error_has_its_place() {
    let Err(Error::Syntax { excerpt, .. }) = lower(b"a.rb", "x = 1\né = )".into(), TARGET) else { panic!() };
    assert_eq!((excerpt.position.line, excerpt.line.as_str()), (2, "é = )"));
}

#[test]
fn a_character_starts_at_its_question_mark() {
    for character in [r"?\u00a0", r"?\u{1F600}", r"?\x41", r"?\C-a"] {
        for parser in [lower, lower_classic] {
            let program = parser(b"a.rb", format!("f({character})").into(), TARGET).unwrap();
            let argument = program.ids().last().unwrap();
            assert_eq!(program.source.slice(program.span(argument)), character.as_bytes());
        }
    }
}

#[test]
fn a_control_character_in_a_regexp_keeps_its_value() {
    check(r"x = /\C-a/", r"x = /\x01/");
    check(r"x = /\ca/", r"x = /\x01/");
}
