//! What a file declares.

use super::check;

#[test]
fn a_class_body_declares_methods_and_mixins() {
    check(
        r#"
require "set"
class Cart < Base
  include Comparable
  LIMIT = Shop::LIMIT
  def self.build = new
  private
  attr_reader :items
  alias lines items
end
"#,
        r#"
#0: class Cart < Base in Object
#0 includes Comparable
constant LIMIT = Shop::LIMIT in #0
require "set"
unit 0: main
  %2 = self
  %4 = %2.require("?")
  %5 = Base
  %6 = module #0
  %7 = write Cart = %6
  %8 = enter unit 1 after %4
  %9 = unknown
unit 1: body, self is #0
  %2 = self
  %3 = Comparable
  %4 = %2.include(%3)
  %5 = Shop
  %6 = %5::LIMIT
  %7 = write LIMIT = %6
  %8 = define after %4
  %10 = %2.private() after %8
  %12 = %2.attr_reader(:items) after %10
  %13 = define after %12
  %8 declares build of singleton(#0) as unit 3
  %12 declares items of #0 as unit 2, private
  %13 declares lines of #0 as an alias of items
unit 2: generated method items, self is a #0
  %2 = read @items
  leave %2
unit 3: method build, self is a singleton(#0)
  %2 = self
  %3 = %2.new()
  leave %3
"#,
    );
}

#[test]
fn reflection_is_read_as_what_it_does() {
    check(
        "
module Tools
  define_method(:twice) { |value| send(:add, value) }
  define_method(name) { method(:other) }
end
",
        "
#0: module Tools in Object, dynamic
unit 0: main
  %2 = module #0
  %3 = write Tools = %2
  %4 = enter unit 1
  %5 = unknown
unit 1: body, self is #0
  %2 = self
  %4 = %2.define_method(:twice) &%5
  %5 = block 1
  %12 = %2.name() after %4
  %13 = %2.define_method(%12) &%14 after %12
  %14 = block 2
  %19 = join(start, %10)
  %20 = join(%12, %18)
  block 1, a lambda twice, self is a #0
    %7 = parameter value: Required
    %8 = self
    %10 = %8.add(%7) after %19
    leave %10
  block 2, a lambda, self is a #0
    %16 = self
    %18 = %16.method(:other) after %20
    leave %18
  %4 declares twice of #0 as block 1
  mentions other
",
    );
}
