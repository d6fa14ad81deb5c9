//! Ruby in, the printed goals of the whole project out. There are no signatures, not even those of Ruby's core.

use ril_index::outline::outline_of;
use ril_infer::Project;
use ril_ir::RubyVersion;
use ril_lower::{Target, lower};

/// The goals that contain `filter`, which must be `expect`.
#[track_caller]
fn check(source: &str, filter: &str, expect: &str) {
    let target = Target { ruby: RubyVersion(3, 1), chosen: true };
    let program = lower(b"main.rb", source.trim_start().into(), target).expect("the source parses");
    let mut project = Project::new(None);
    project.replace(b"/main.rb", Some(outline_of(&ril_flow::File::new(program), b"/main.rb")));
    let goals = project.snapshot().print_goals();
    let printed: Vec<&str> = goals.lines().filter(|line| line.contains(filter)).collect();
    let expected: Vec<&str> = expect.trim().lines().map(str::trim).collect();
    assert_eq!(printed, expected, "all goals:\n{goals}");
}

const IDENTITY: &str = "
    class Cart; end
    def same(value) = value
    same(1)
    same(Cart)
";

#[test]
fn gives_a_parameter_what_all_callers_pass_and_each_call_its_own() {
    check(
        IDENTITY,
        "the argument for",
        "
        the argument for 2 `value` on Object from 3 `same`: Integer
        the argument for 2 `value` on Object from 4 `same`: singleton(Cart)
        the argument for 2 `value`: Integer, singleton(Cart)
        ",
    );
}

#[test]
fn finds_the_callers_among_the_calls_of_the_name() {
    check(
        IDENTITY,
        "callers of",
        "
        the callers of same: 3 `same` on Object, 4 `same` on Object
        the possible callers of same: perhaps 3 `same`, perhaps 4 `same`
        ",
    );
}

#[test]
fn gives_a_method_that_nothing_calls_unknown_callers() {
    check("def lonely(value) = value", "the callers of", "the callers of lonely: unknown");
}

#[test]
fn joins_the_writes_of_an_instance_variable() {
    check(
        "
        class Till
          def self.open = @sum = 0
          def self.close = @sum = :closed
        end
        ",
        "@sum of",
        "@sum of singleton(Till): Integer, Symbol, absent, unknown",
    );
}

#[test]
fn follows_a_closure_to_its_calls() {
    check(
        "
        def twice = yield(1)
        twice { |number| number }
        ",
        "`number`",
        "
        the argument for 2 `number`: Integer
        the value of 2 `number`: Integer
        ",
    );
}

#[test]
fn saturates_a_type_with_too_many_classes() {
    let classes = |count: usize| (0..count).map(|number| format!("class C{number}; end; pass(C{number})\n"));
    let program = |count| "def pass(any) = nil\n".to_owned() + &classes(count).collect::<String>();
    let goal = "the argument for 1 `any`:";
    check(&program(2), goal, "the argument for 1 `any`: singleton(C0), singleton(C1)");
    check(&program(17), goal, "the argument for 1 `any`: unknown");
}
