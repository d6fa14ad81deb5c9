//! Worlds of a few Ruby files, with just enough of Ruby's core.

mod ancestor_names;
mod loading;
mod namespace;
mod snapshots;

use ril_index::index::Topic;
use ril_index::outline::outline_of;
use ril_index::signatures::{Library, Origin, parse_file};
use ril_index::world::World;
use ril_ir::RubyVersion;
use ril_lower::{Target, lower};
use std::sync::Arc;

const CORE: &str = "
    class BasicObject end
    module Kernel end
    class Object < BasicObject
      include Kernel
    end
    class Module end
    class Class < Module end
    class String end
    class Struct end
";

/// A line such as `--- lib/cart.rb` or `--- sig/cart.rbs` starts a file. Text before the first is `main.rb`.
fn world_of(input: &str) -> World {
    let mut world = World::default();
    let mut library = Library::default();
    let mut declare = |text: &str, origin, world: &mut World| {
        let signatures = parse_file(text).expect("the signatures parse");
        library.add(&signatures, origin);
        world.texts.merge(signatures.texts);
    };
    declare(CORE, Origin::Core, &mut world);
    let input = if input.trim_start().starts_with("--- ") { input.to_owned() } else { format!("--- main.rb\n{input}") };
    for file in input.split("--- ").skip(1) {
        let (path, text) = file.split_once('\n').expect("a path has a line of its own");
        if path.ends_with(".rbs") {
            declare(text, Origin::Project, &mut world);
        } else {
            edit(&mut world, path, Some(text));
        }
    }
    world.library = Arc::new(library);
    world.rebuild_namespace();
    world
}

/// Writes or removes a file, and gives the topics that change.
fn edit(world: &mut World, path: &str, text: Option<&str>) -> Vec<Topic> {
    let outline = text.map(|text| {
        let target = Target { ruby: RubyVersion(3, 1), chosen: true };
        let program = lower(path.as_bytes(), text.into(), target).expect("the source parses");
        outline_of(&ril_flow::File::new(program), &key_of(path))
    });
    let mut changed = Vec::new();
    world.replace(&key_of(path), outline, &mut changed);
    changed
}

fn key_of(path: &str) -> Vec<u8> {
    format!("/app/{path}").into_bytes()
}
