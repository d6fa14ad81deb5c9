//! A snapshot depends on the code alone.

use crate::{edit, world_of};
use ril_index::index::{Place, Topic, UnitId};
use ril_index::symbol::sym;
use ril_index::world::World;

const CART: &str = "class Cart; def total = price + price; def price = 1; end";
const SHOP: &str = "def open = Cart.new.price";

fn loaded_in_order() -> World {
    world_of(&format!("--- cart.rb\n{CART}--- shop.rb\n{SHOP}"))
}

fn loaded_through_edits() -> World {
    let mut world = world_of(&format!("--- shop.rb\n{SHOP}--- old.rb\ndef price = price--- cart.rb\ndef gone = price"));
    edit(&mut world, "old.rb", None);
    edit(&mut world, "cart.rb", Some(CART));
    world
}

fn calls_of_price(world: &World) -> Vec<Place> {
    world.index.entries(Topic::Calls(sym("price"))).iter().map(|entry| entry.place).collect()
}

fn locations(world: &World, places: &[Place]) -> Vec<String> {
    places.iter().map(|&place| world.location(place).to_string()).collect()
}

#[test]
fn is_the_same_after_any_history() {
    let live = loaded_through_edits();
    let expected = loaded_in_order().snapshot();
    assert_ne!(calls_of_price(&live), calls_of_price(&expected));

    let snapshot = live.snapshot();
    let methods = |world: &World| -> Vec<_> { world.index.all_methods().map(|method| method.unit).collect() };
    assert_eq!(calls_of_price(&snapshot), calls_of_price(&expected));
    assert_eq!(methods(&snapshot), methods(&expected));
}

#[test]
fn numbers_units_by_file_and_position() {
    let snapshot = loaded_through_edits().snapshot();
    let units = 0..snapshot.unit_count() as UnitId;
    assert_eq!(units.clone().map(|unit| snapshot.file_number(unit)).collect::<Vec<_>>(), [0, 0, 0, 0, 1, 1]);
    for unit in units {
        assert_eq!(snapshot.unit_id(snapshot.unit(unit).key), Some(unit));
    }
}

#[test]
fn outlives_edits() {
    let mut world = loaded_in_order();
    let snapshot = world.snapshot();
    edit(&mut world, "cart.rb", Some("def total = 0"));
    assert_eq!(locations(&world, &calls_of_price(&world)), ["shop.rb:1:21"]);
    assert_eq!(locations(&snapshot, &calls_of_price(&snapshot)), ["cart.rb:1:25", "cart.rb:1:33", "shop.rb:1:21"]);
}

#[test]
fn keeps_the_nearest_places_by_path_and_position() {
    for world in [loaded_through_edits(), loaded_through_edits().snapshot()] {
        let shop = world.files[&crate::key_of("shop.rb")].units[0];
        let mut places = calls_of_price(&world);
        places.reverse();
        world.keep_nearest(shop, &mut places, 2);
        assert_eq!(locations(&world, &places), ["shop.rb:1:21", "cart.rb:1:25"]);
    }
}
