//! The bindings in an embedded Ruby, with nothing of the Ruby half of the gem but its records.

use magnus::Ruby;
use rb_sys_test_helpers::ruby_test;

#[track_caller]
fn check(code: &str, expected: &str) {
    static DEFINED: std::sync::Once = std::sync::Once::new();
    let ruby = Ruby::get().unwrap();
    DEFINED.call_once(|| {
        crate::define(&ruby).unwrap();
        ruby.eval::<magnus::Value>(include_str!("../../../lib/ril/native/records.rb")).unwrap();
    });
    let prelude = "native = RIL::Internal::Native
        parse = ->(source) { native.parse(source, 'a.rb', native::RubyVersion.new(3, 1, true), false) }";
    assert_eq!(ruby.eval::<String>(&format!("{prelude}; ({code}).inspect")).unwrap(), expected);
}

#[ruby_test]
fn a_node_has_the_class_and_the_fields_of_its_kind() {
    check(
        "call = parse['@a.b(:c)'].root.body[0]; [call.class, call.name, call.arguments[0].value]",
        "[RIL::Call, :b, :c]",
    );
}

#[ruby_test]
fn two_handles_to_one_node_are_equal() {
    check(
        "a = parse['x']; [a.root == a.root, a.root.hash == a.root.hash, a.root == parse['x'].root]",
        "[true, true, false]",
    );
}

#[ruby_test]
fn a_node_outlives_the_handle_of_its_program() {
    check("node = parse['x = 1'].root.body[0]; GC.start; node.writes", "[:x]");
}

#[ruby_test]
fn the_solver_keeps_its_facts_through_a_collection() {
    let code = "scope = parse['a = 1; b = 2'].scopes[0]
        adapter = Struct.new(:statements, :set_class).new(scope.statements, Class.new)
        def adapter.problem = self
        def adapter.initial = +''
        def adapter.begin_pass(_) = nil
        def adapter.check_size(_) = nil
        def adapter.observe(*) = 0
        def adapter.transfer(fact, statement) = (GC.start; fact + statements.index(statement).to_s)
        def adapter.unusual_runs = {}
        %i[backward? branches? widens?].each { |name| adapter.define_singleton_method(name) { false } }
        native.solve(adapter, scope, []).to_a";
    check(code, r#"[["", "0"], ["0", "01"], "", "01", nil]"#);
}

#[ruby_test]
fn a_record_whose_members_differ_in_ruby_is_refused() {
    check("native::PrintedLine.members", "[:statement, :text]");
    let swapped = crate::records::RecordClass::new("PrintedLine", &["text", "statement"]);
    let error = swapped.get(&Ruby::get().unwrap()).unwrap_err();
    assert!(error.to_string().contains("PrintedLine has"), "{error}");
}

#[test]
fn a_panic_becomes_a_failure() {
    let result = crate::errors::catch_panic::<()>(|| panic!("broken"));
    assert!(matches!(result, Err(crate::errors::Failure::Panic(message)) if message == "broken"));
}
