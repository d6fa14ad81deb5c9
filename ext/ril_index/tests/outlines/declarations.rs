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
  %13 declares lines of #0 as an alias of items, private
  `items` names items of #0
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
  `:other` names other of %16
",
    );
}

#[test]
fn protected_holds_with_and_without_names() {
    check(
        "
class Account
  def rate = 1
  protected :rate
  protected attr_reader :owner
  protected
  def balance = 0
  define_method(:limit) { 5 }
  public
  alias funds balance
end
",
        "
#0: class Account in Object
unit 0: main
  %2 = module #0
  %3 = write Account = %2
  %4 = enter unit 1
  %5 = unknown
unit 1: body, self is #0
  %2 = define
  %4 = self
  %5 = %4.protected(:rate) after %2
  %7 = %4.attr_reader(:owner) after %5
  %8 = %4.protected(%7) after %7
  %9 = %4.protected() after %8
  %10 = define after %9
  %13 = %4.define_method(:limit) &%14 after %10
  %14 = block 1
  %17 = %4.public() after %13
  %18 = define after %17
  block 1, a lambda limit, self is a #0
    leave 5
  %2 declares rate of #0 as unit 3, protected
  %7 declares owner of #0 as unit 2, protected
  %10 declares balance of #0 as unit 4, protected
  %13 declares limit of #0 as block 1, protected
  %18 declares funds of #0 as an alias of balance, protected
  `:rate` names rate of #0
  `balance` names balance of #0
unit 2: generated method owner, self is a #0
  %2 = read @owner
  leave %2
unit 3: method rate, self is a #0
  leave 1
unit 4: method balance, self is a #0
  leave 0
",
    );
}

#[test]
fn names_of_methods_are_noted_with_their_owner_or_receiver() {
    check(
        r#"
class Lamp
  alias_method :beam, :glow
  private(*%i[dim fade])
  private_class_method :new
  undef flicker
  remove_method "buzz"
end
Lamp.instance_method(:glow)
lamp.method(:glow)
public :light
"#,
        r#"
#0: class Lamp in Object
#1: reference Lamp in Object
unit 0: main
  %2 = module #0
  %3 = write Lamp = %2
  %4 = enter unit 1
  %5 = unknown
  %6 = Lamp
  %8 = %6.instance_method(:glow) after %4
  %9 = self
  %10 = %9.lamp() after %8
  %11 = %10.method(:glow) after %10
  %13 = %9.public(:light) after %11
  mentions glow
  `:glow` names glow of #1
  `:glow` names glow of %10
  `:light` names light of Object
unit 1: body, self is #0
  %2 = self
  %5 = %2.alias_method(:beam, :glow)
  %8 = [:dim, :fade]
  %9 = %2.private(*%8) after %5
  %11 = %2.private_class_method(:new) after %9
  %12 = define after %11
  %15 = %2.remove_method("buzz") after %12
  %5 declares beam of #0 as an alias of glow
  %12 declares flicker of #0 as undefined
  mentions dim, fade
  `:glow` names glow of #0
  `dim` names dim of #0
  `fade` names fade of #0
  `:new` names new of singleton(#0)
  `flicker` names flicker of #0
  `"buzz"` names buzz of #0
"#,
    );
}

#[test]
fn a_refinement_declares_methods_of_the_refined_class() {
    check(
        "
module Extras
  refine Jar do
    def size = weight
    def self.own = 1
  end
  refine(Jar.singleton_class) { attr_reader :made }
  def self.plain = size
end
",
        "
#0: module Extras in Object
#1: reference Jar in #0
#2: reference Jar in #0
unit 0: main
  %2 = module #0
  %3 = write Extras = %2
  %4 = enter unit 1
  %5 = unknown
unit 1: body, self is #0
  %2 = self
  %3 = Jar
  %4 = %2.refine(%3) &%5
  %5 = block 1
  %12 = Jar
  %13 = %12.singleton_class() after %4
  %14 = %2.refine(%13) &%15 after %13
  %15 = block 2
  %20 = define after %14
  %22 = join(start, %7, %10)
  %23 = join(%13, %19)
  block 1, self is unknown
    %7 = define after %22
    %9 = self
    %10 = define after %7
    leave :own
  block 2, self is unknown
    %17 = self
    %19 = %17.attr_reader(:made) after %23 using self in #0
    leave %19
  %7 declares size of #1 as unit 3, refined by #0
  %10 declares own of %9 as unit 4
  %19 declares made of singleton(#2) as unit 2, refined by #0
  %20 declares plain of singleton(#0) as unit 5
unit 2: generated method made, self is a singleton(#2)
  %2 = read @made
  leave %2
unit 3: method size, self is a #1
  %2 = self
  %3 = %2.weight() using self in #0
  leave %3
unit 4: method own, self is unknown
  leave 1
unit 5: method plain, self is a singleton(#0)
  %2 = self
  %3 = %2.size()
  leave %3
",
    );
}

#[test]
fn using_holds_to_the_end_of_its_body() {
    check(
        "
before
using First
module Inner
  using chosen if wanted
  def within = items.map(&:size)
end
using Module.new
after
",
        "
#0: module Inner in Object
#1: module (anonymous) in Object
unit 0: main
  %2 = self
  %3 = %2.before()
  %4 = First
  %5 = %2.using(%4) after %3
  %6 = module #0
  %7 = write Inner = %6
  %8 = enter unit 1 after %5
  %9 = unknown
  %10 = Module
  %11 = %10.new() after %8 using First in Object
  %12 = module #1
  %13 = %2.using(%12) after %11 using First in Object
  %14 = %2.after() after %13 using self in #1, First in Object
unit 1: body, self is #0
  %2 = self
  %3 = %2.wanted() using First in Object
  %4 = %2.chosen() after %3 using First in Object
  %5 = %2.using(%4) after %4 using First in Object
  %6 = define after %8
  %8 = join(%3, %5)
  %6 declares within of #0 as unit 2
unit 2: method within, self is a #0
  %2 = self
  %3 = %2.items() using maybe ? in #0, First in Object
  %4 = %3.map() &%5 after %3 using maybe ? in #0, First in Object
  %5 = block 1
  leave %4
  block 1
    %7 = parameter ?: Required
    %8 = %7.size() after %3 using maybe ? in #0, First in Object
    leave %8
",
    );
}
