//! How values flow through a body.

use super::check;

#[test]
fn a_read_joins_the_writes_that_reach_it() {
    check(
        "
def pick(flag)
  value = 1 if flag
  value
end
",
        "
unit 0: main
  %2 = define
  %2 declares pick of Object as unit 1, private
unit 1: method pick, self is a Object
  %2 = parameter flag: Required
  %5 = join(1, NilClass)
  leave %5
",
    );
}

#[test]
fn a_default_stands_in_for_an_omitted_argument() {
    check(
        "
def pad(width = 2, *rest, fill: :space)
  width
end
",
        "
unit 0: main
  %2 = define
  %2 declares pad of Object as unit 1, private
unit 1: method pad, self is a Object
  %2 = parameter width: Optional
  %3 = join(%2, %8)
  %4 = parameter rest: Rest
  %5 = parameter fill: OptionalKeyword
  %6 = join(%5, %10)
  %8 = 2 if %2 is omitted
  %10 = :space if %5 is omitted
  %11 = join(%2, %8)
  leave %11
  mentions space
",
    );
}

#[test]
fn a_condition_narrows_both_branches() {
    check(
        "
def name(value)
  return value unless value.is_a?(String)
  value
end
",
        "
unit 0: main
  %2 = define
  %2 declares name of Object as unit 1, private
unit 1: method name, self is a Object
  %2 = parameter value: Required
  %4 = String
  %5 = %2.is_a?(%4)
  %9 = %2 unless matched by %4
  %10 = %2 if matched by %4
  leave %9, %10
",
    );
}

#[test]
fn calls_that_nil_lacks_narrow_a_write_once() {
    check(
        "
def measure(text)
  literal = :a
  literal.size
  text.size
  text.strip
  [text, literal]
end
",
        "
unit 0: main
  %2 = define
  %2 declares measure of Object as unit 1, private
unit 1: method measure, self is a Object
  %2 = parameter text: Required
  %5 = :a.size()
  %7 = %2.size() after %5
  %9 = %13.strip() after %7
  %12 = [%13, :a]
  %13 = %2 unless nil
  leave %12
  mentions a
  nil lacks size, strip
",
    );
}

#[test]
fn a_call_may_change_an_instance_variable() {
    check(
        "
def reset
  @count = 0
  before = @count
  notify
  [before, @count]
end
",
        "
unit 0: main
  %2 = define
  %2 declares reset of Object as unit 1, private
unit 1: method reset, self is a Object
  %3 = write @count = 0
  %4 = read @count, assigned
  %6 = self
  %7 = %6.notify()
  %9 = read @count, assigned
  %11 = [0, %9]
  leave %11
",
    );
}

#[test]
fn a_block_writes_the_locals_around_it() {
    check(
        "
last = nil
items.each { |item| last = item }
last.then(&:to_s)
",
        "
unit 0: main
  %3 = self
  %4 = %3.items()
  %5 = %4.each() &%6 after %4
  %6 = block 1
  %11 = join(NilClass, %8)
  %12 = %11.then() &%13 after %5
  %13 = block 2
  block 1
    %8 = parameter item: Required
    leave %8
  block 2
    %15 = parameter ?: Required
    %16 = %15.to_s() after %5
    leave %16
",
    );
}

#[test]
fn unpacking_takes_elements() {
    check(
        "
first, *rest, last = items
",
        "
unit 0: main
  %2 = self
  %3 = %2.items()
  %4 = %3[0]
  %5 = [some of *%3]
  %6 = %3[any]
",
    );
}

#[test]
fn a_pattern_deconstructs_its_subject() {
    check(
        "
case point
in [Integer => x, *] then x
end
",
        "
unit 0: main
  %2 = self
  %3 = %2.point()
  %4 = %3.deconstruct(), implied after %3
  %5 = %4[0]
  %6 = Integer
  %7 = %5 if matched by %6
  %8 = [some of *%4]
",
    );
}
