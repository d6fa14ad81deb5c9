//! Ancestors by name, also those outside the project.

use crate::world_of;
use ril_index::symbol::class_named;

const MODELS: &str = "
    module Named; include Outside::Slug; end
    class User < ActiveRecord::Base; include Named; prepend Audited; extend Finders; end
    class Admin < User; include Outside::Slug; end
    Boss = Admin
    class Point < Struct.new(:x); end
    class Guest < role; end
    class Visitor < role; end
    class Visitor < Outside::Role; end
    class Plain; end
    module ActiveRecord; class Migration < Base; end; end
";

#[test]
fn names_the_nearest_superclass_that_has_a_name() {
    let world = world_of(MODELS);
    for (class, expected) in [
        ("User", Some("ActiveRecord::Base")),
        ("Admin", Some("User")),
        ("Point", Some("Struct")),
        ("Visitor", Some("Outside::Role")),
        ("Plain", Some("Object")),
        ("Object", Some("BasicObject")),
        ("BasicObject", None),
        ("Guest", None),
        ("Named", None),
        ("Missing", None),
    ] {
        assert_eq!(world.namespace.superclass_name(class_named(class)).as_deref(), expected, "{class}");
    }
}

#[test]
fn lists_ancestors_in_the_order_of_ruby() {
    let world = world_of(MODELS);
    for (class, expected) in [
        ("Admin", "Admin Audited User Named Outside::Slug ActiveRecord::Base Object Kernel BasicObject"),
        ("Point", "Point Struct Object Kernel BasicObject"),
        ("Guest", "Guest Object Kernel BasicObject"),
        ("Named", "Named Outside::Slug"),
        ("Missing", ""),
    ] {
        assert_eq!(world.namespace.ancestor_names(class_named(class)).join(" "), expected);
    }
}

#[test]
fn tests_for_an_ancestor_by_name() {
    let world = world_of(MODELS);
    let admin = class_named("Admin");
    let migration = class_named("ActiveRecord::Migration");
    for (side, name, expected) in [
        (admin.instances(), "User", true),
        (admin.instances(), "Boss", true),
        (admin.instances(), "::ActiveRecord::Base", true),
        (admin.instances(), "Outside::Slug", true),
        (admin.instances(), "Base", false),
        (admin.instances(), "Finders", false),
        (admin.itself(), "Finders", true),
        (admin.itself(), "Class", true),
        (admin.itself(), "ActiveRecord::Base", false),
        (migration.instances(), "ActiveRecord::Base", true),
        (migration.instances(), "ActionMailer::Base", false),
        (migration.instances(), "DataBase", false),
        (class_named("Guest").instances(), "User", false),
    ] {
        assert_eq!(world.namespace.may_be_a(side, name), expected, "{side:?} {name}");
    }
}

#[test]
fn cuts_a_chain_of_any_length() {
    let chain: String = (0..5000).map(|number| format!("class C{number} < C{}; end\n", number + 1)).collect();
    let names = world_of(&chain).namespace.ancestor_names(class_named("C0"));
    assert_eq!((names.len(), names[255].as_str()), (256, "C255"));
}
