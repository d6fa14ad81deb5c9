//! Ruby files in, the printed namespace out.

use crate::world_of;

/// How far the expected text is indented in this file.
const MARGIN: &str = "\n        ";

#[track_caller]
fn check(input: &str, expect: &str) {
    let world = world_of(input);
    let printed = world.namespace.display(&world.texts).to_string();
    assert_eq!(printed.trim(), expect.replace(MARGIN, "\n").trim(), "printed:\n{printed}");
}

#[test]
fn nests_and_reopens_classes_in_any_order_of_files() {
    check(
        "
        --- a.rb
        class Shop::Cart < Shop::Base; LIMIT = 3; end
        --- b.rb
        module Shop; class Base; end; class Cart; end; class ::Till; end; end
        ",
        "
        module Shop
        class Shop::Base
        class Shop::Cart < Shop::Base
          LIMIT = a value
        class Till
        ",
    );
}

#[test]
fn takes_a_missing_outer_name_for_a_module_from_elsewhere() {
    check(
        "
        class Admin::User; end
        ",
        "
        module Admin (dynamic)
        class Admin::User
        ",
    );
}

#[test]
fn orders_mixins_as_ruby_does() {
    check(
        "
        module A; end
        module B; include A; end
        module C; end
        class Base; include A; end
        class Cart < Base; include B, C; prepend A; extend B; end
        ",
        "
        module A
        module B
          ancestors: B, A
        class Base
          ancestors: Base, A
        module C
        class Cart < Base
          ancestors: A, Cart, B, C, Base, A
          singleton ancestors: singleton(Cart), B, A, singleton(Base)
        ",
    );
}

#[test]
fn follows_included_hooks() {
    check(
        "
        module Priced
          module Macros; end
          def self.included(base) = base.extend(Macros)
        end
        class Cart; include Priced; end
        ",
        "
        class Cart
          ancestors: Cart, Priced
          singleton ancestors: singleton(Cart), Priced::Macros
        module Priced
        module Priced::Macros
        ",
    );
}

#[test]
fn finds_a_superclass_through_an_inherited_constant() {
    check(
        "
        class Base; class Part; end; end
        class Car < Base; class Wheel < Part; end; end
        ",
        "
        class Base
        class Base::Part
        class Car < Base
        class Car::Wheel < Base::Part
        ",
    );
}

#[test]
fn looks_outward_for_a_superclass_of_the_same_name() {
    check(
        "
        class Error; end
        module Shop; class Error < Error; end; end
        ",
        "
        class Error
        module Shop
        class Shop::Error < Error
        ",
    );
}

#[test]
fn leaves_a_gap_for_what_is_computed() {
    check(
        "
        class Cart < base; end
        ",
        "
        class Cart < ?
          ancestors: Cart, ?
          singleton ancestors: singleton(Cart), ?
        ",
    );
}

#[test]
fn cuts_a_cycle_at_the_first_class() {
    check(
        "
        module A; include B; end
        module B; include A; end
        ",
        "
        module A
          ancestors: A, B, ?
          singleton ancestors: singleton(A), ?
        module B
          ancestors: B, A, ?
          singleton ancestors: singleton(B), ?
        ",
    );
}

#[test]
fn marks_classes_with_methods_that_no_code_spells() {
    check(
        "
        --- a.rb
        class Cart; define_method(name) {}; end
        module Shop; Parser = generate; class Parser; end; end
        --- b.rb
        require 'fast.so'
        module Fast; end
        --- c.rb
        class Fast::Reader; end
        ",
        "
        class Cart (dynamic)
        module Fast (dynamic)
        class Fast::Reader (dynamic)
        module Shop
        class Shop::Parser (dynamic)
        ",
    );
}

#[test]
fn joins_signatures_and_source() {
    check(
        "
        --- sig/cart.rbs
        module Priced end
        class Cart < String
          include Priced
          LIMIT: Integer
        end
        --- cart.rb
        class Cart; Text = String; end
        ",
        "
        class Cart < String
          ancestors: Cart, Priced, String
          LIMIT = a value
          Text = String
        module Priced
        ",
    );
}

#[test]
fn reopens_a_class_through_an_alias() {
    check(
        "
        module Shop
          class Kettle; end
          Pot = Kettle
          class Pot; class Lid; end; end
        end
        ",
        "
        module Shop
          Pot = Shop::Kettle
        class Shop::Kettle
        class Shop::Kettle::Lid
        ",
    );
}

#[test]
fn follows_chains_of_aliases_across_files() {
    check(
        "
        --- a.rb
        module Store::Till; end
        module Mall::Bazaar; include Store::Till; end
        --- b.rb
        module Mall; end
        Mall::Bazaar = Store
        --- c.rb
        Store = Outside::Shop
        --- d.rb
        module Outside::Shop; end
        ",
        "
        module Mall
          Bazaar = Outside::Shop
        class Object < BasicObject
          Store = Outside::Shop
        module Outside (dynamic)
        module Outside::Shop
          ancestors: Outside::Shop, Outside::Shop::Till
        module Outside::Shop::Till
        ",
    );
}

#[test]
fn keeps_a_class_apart_from_an_alias_in_another_module() {
    check(
        "
        class Kettle; end
        module Shop; Pot = Kettle; end
        module Home; class Pot; end; end
        ",
        "
        module Home
        class Home::Pot
        class Kettle
        module Shop
          Pot = Kettle
        ",
    );
}

#[test]
fn doubts_an_alias_that_may_not_be_in_force() {
    check(
        "
        class Kettle; end
        class Urn; end
        Pot = Kettle if old
        class Pot; end
        class Jug; end
        Jug = Urn
        ",
        "
        class Jug (dynamic)
        class Kettle (dynamic)
        class Pot (dynamic)
        class Urn (dynamic)
        ",
    );
}

#[test]
fn opens_a_class_of_its_own_for_an_alias_that_leads_nowhere() {
    check(
        "
        Pot = Outside::Kettle
        class Pot; end
        A = B
        B = A
        class A; end
        ",
        "
        class A
        class Object < BasicObject
          B = A
        class Pot (dynamic)
        ",
    );
}

#[test]
fn keeps_the_names_of_ancestors_outside_the_project() {
    check(
        "
        class User < ::ActiveRecord::Base; include Searchable; extend Outside::Macros; end
        ",
        "
        class User < ActiveRecord::Base?
          ancestors: User, Searchable?, ActiveRecord::Base?
          singleton ancestors: singleton(User), Outside::Macros?, ?, singleton(ActiveRecord::Base?)
        ",
    );
}
