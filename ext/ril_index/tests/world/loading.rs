//! Which files may be loaded with which. The projects lie in `/app`, which must not make them libraries.

use crate::{edit, key_of, world_of};
use ril_index::index::Topic;
use ril_index::world::World;

fn may_load(world: &World, from: &str, target: &str) -> bool {
    let top = |path| world.files[&key_of(path)].units[0];
    world.may_load(top(from), top(target))
}

/// Whether the definitions of a file are hidden from an unrelated script.
fn is_script(path: &str, text: &str, others: &str) -> bool {
    !may_load(&world_of(&format!("--- far/away.rb\n--- {path}\n{text}\n{others}")), "far/away.rb", path)
}

#[test]
fn a_file_that_nothing_loads_is_a_script() {
    for path in ["brew.rb", "bin/brew", "bin/profile", "examples/brew.rb", "spec/fixtures/brew.rb"] {
        assert!(is_script(path, "class Kettle; end", ""), "{path}");
    }
    assert!(is_script("benchmark.rb", "require 'benchmark'", ""));
}

#[test]
fn conventions_load_files() {
    for path in [
        "lib/brew.rb",
        "engines/shop/app/models/brew.rb",
        "config/initializers/brew.rb",
        "spec/support/brew.rb",
        "spec/spec_helper.rb",
        "spec/brew_spec.rb",
        "test/test_brew.rb",
        "Rakefile",
        "brew.rake",
        "config.ru",
        "models/tea_kettle.rb",
    ] {
        assert!(!is_script(path, "class TeaKettle; end", ""), "{path}");
    }
}

#[test]
fn requires_load_the_files_that_they_may_name() {
    for (code, is_loaded) in [
        ("require_relative '../tools/brew'", true),
        ("require 'brew'", true),
        ("require './tools/brew'", true),
        ("load 'tools/brew.rb'", true),
        ("autoload :Brew, 'tools/brew'", true),
        ("Kernel.require 'brew'", true),
        ("require_dependency 'brew'", true),
        ("require \"tools/#{name}\"", true),
        ("Dir[File.join(root, '{jobs,tools}', '*.rb')].each { require _1 }", true),
        ("%w[brew pour].each { require _1 }", true),
        ("require 'other/brew'", false),
        ("require \"drivers/#{name}\"", false),
        ("Dir[\"#{__dir__}/**/*.rb\"].each { require _1 }", false),
        ("puts 'tools/brew.rb'", false),
        ("params.require(:tools)", false),
    ] {
        assert_eq!(!is_script("tools/brew.rb", "", &format!("--- bin/run\n{code}")), is_loaded, "{code}");
    }
}

#[test]
fn a_relative_require_loads_one_of_several_namesakes() {
    assert!(is_script("tools/brew.rb", "", "--- bin/run\nrequire_relative 'brew'\n--- bin/brew.rb\n"));
}

#[test]
fn a_computed_require_loads_its_neighbours() {
    assert!(!is_script("tools/brew.rb", "", "--- tools/all.rb\nnames.each { require_relative _1 }"));
    assert!(!is_script("tools/tea/brew.rb", "", "--- tools/all.rb\nDir[\"#{__dir__}/**/*.rb\"].each { require _1 }"));
    assert!(is_script("tools/tea/brew.rb", "", "--- tools/all.rb\nDir[\"#{__dir__}/*.rb\"].each { require _1 }"));
}

#[test]
fn a_script_is_seen_by_what_it_loads() {
    let world = world_of(
        "--- bin/serve
        require_relative '../steps/first'
        --- bin/alone
        --- steps/first.rb
        require_relative 'second'
        --- steps/second.rb
        require 'shop'
        require_relative 'first'
        --- lib/shop.rb
        --- lib/shop/autoloaded.rb
        --- lib/tasks/shop.rake
        --- spec/shop_spec.rb
        ",
    );
    for world in [world.snapshot(), world] {
        let seers = |script| {
            let paths = world.files.values().map(|file| String::from_utf8_lossy(&file.source.path));
            paths.filter(|from| may_load(&world, from, script)).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(seers("bin/serve"), "bin/serve lib/shop.rb lib/shop/autoloaded.rb steps/first.rb steps/second.rb");
        assert_eq!(seers("bin/alone"), "bin/alone");
    }
}

#[test]
fn edits_tell_when_they_may_change_the_answer() {
    let mut world = world_of("--- a.rb\n--- brew.rb\n");
    for (path, text, is_told, is_loaded) in [
        ("a.rb", Some("def other = 1"), false, false),
        ("a.rb", Some("require_relative 'brew'"), true, true),
        ("a.rb", Some(""), true, false),
        ("brew.rb", Some("class Kettle; end"), false, false),
        ("brew.rb", Some("class Brew; end"), true, true),
        ("brew.rb", Some(""), true, false),
        ("c.rb", Some(""), true, false),
        ("c.rb", Some("require name"), true, true),
        ("c.rb", None, true, false),
    ] {
        assert_eq!(edit(&mut world, path, text).contains(&Topic::Loading), is_told, "{path}: {text:?}");
        assert_eq!(may_load(&world, "a.rb", "brew.rb"), is_loaded, "{path}: {text:?}");
    }
}
