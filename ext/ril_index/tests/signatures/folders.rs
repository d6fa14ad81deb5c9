//! Which files the catalog reads, and in what order.

use ril_index::signatures::{Catalog, Library, Origin};
use ril_index::symbol::{ClassId, Texts, sym};
use std::fs;
use std::path::PathBuf;

#[test]
fn gems_come_between_the_standard_library_and_the_project() {
    let disk = Disk::with(
        "order",
        &[
            ("rbs/stdlib/set/0/set.rbs", "class A\n def a: -> nil\n def b: -> nil\n def c: -> nil\nend"),
            ("gem/deep/er/a.rbs", "class A\n def b: -> nil\n def c: -> nil\nend"),
        ],
    );
    let mut catalog = disk.catalog(&["gem"]);
    catalog.replace_file(b"a.rbs", Some("class A\n def c: -> nil\nend")).unwrap();
    let library = merged(&mut catalog);
    let origins = ["a", "b", "c"].map(|name| library.members[&(class("A").instances(), sym(name))].1);
    assert_eq!(origins, [Origin::StandardLibrary, Origin::Gem, Origin::Project]);
}

#[test]
fn a_later_folder_wins() {
    let disk = Disk::with("later", &[("one/a.rbs", "A: nil"), ("two/a.rbs", "A: bool")]);
    let type_from = |folders| merged(&mut disk.catalog(folders)).values[&(ClassId::OBJECT, sym("A"))].clone();
    assert_eq!(type_from(&["one", "two"]), type_from(&["two"]));
    assert_eq!(type_from(&["two", "one"]), type_from(&["one"]));
    assert_ne!(type_from(&["one"]), type_from(&["two"]));
}

#[test]
fn a_folder_is_kept_while_it_is_listed() {
    let disk = Disk::with("kept", &[("one/a.rbs", "class A end"), ("two/b.rbs", "class B end")]);
    let mut catalog = disk.catalog(&["one"]);
    assert_eq!(classes(&mut catalog), "A");
    fs::write(disk.path("one/a.rbs"), "class C end").unwrap();
    catalog.set_gem_folders(vec![disk.path("one")]);
    assert!(catalog.merge_if_changed(&mut Texts::default()).is_none());
    catalog.set_gem_folders(vec![disk.path("two"), disk.path("one")]);
    assert_eq!(classes(&mut catalog), "BA");
    catalog.set_gem_folders(Vec::new());
    catalog.set_gem_folders(vec![disk.path("one")]);
    assert_eq!(classes(&mut catalog), "C");
}

#[test]
#[cfg(unix)]
fn what_cannot_be_read_is_left_out() {
    let files = [("gem/a.rbs", "class A end"), ("gem/b.rbs", "class B"), ("gem/_test/c.rbs", "class C end")];
    let disk = Disk::with("unreadable", &files);
    for (target, link) in [(".", "gem/here"), ("../gem", "gem/again"), ("self.rbs", "gem/self.rbs")] {
        std::os::unix::fs::symlink(target, disk.path(link)).unwrap();
    }
    let fifos = [disk.path("gem/fifo.rbs"), disk.path("gem/manifest.yaml")];
    assert!(std::process::Command::new("mkfifo").args(fifos).status().unwrap().success());
    assert_eq!(classes(&mut disk.catalog(&["gem", "absent"])), "A");
}

#[test]
fn manifests_lead_to_standard_libraries() {
    let disk = Disk::with(
        "manifests",
        &[
            ("gem/manifest.yaml", "dependencies:\n  - name: 'net-a' # first\n  # - name: c\n  - name: absent\n"),
            ("rbs/stdlib/net-a/0/a.rbs", "class A end"),
            ("rbs/stdlib/net-a/0/manifest.yaml", "dependencies: [{ name: b }]"),
            ("rbs/stdlib/b/0/b.rbs", "class B end"),
            ("rbs/stdlib/b/0/manifest.yaml", "dependencies:\r\n- name: net-a\r\n"),
            ("rbs/stdlib/c/0/c.rbs", "class C end"),
        ],
    );
    assert_eq!(classes(&mut disk.catalog(&["gem"])), "BA");
    assert_eq!(classes(&mut disk.catalog(&[])), "");
}

/// A temporary folder. Its folder `rbs` stands for the rbs gem.
struct Disk(PathBuf);

impl Disk {
    fn with(name: &str, files: &[(&str, &str)]) -> Self {
        let disk = Self(std::env::temp_dir().join(format!("ril-{name}-{}", std::process::id())));
        for (path, text) in files {
            fs::create_dir_all(disk.path(path).parent().unwrap()).unwrap();
            fs::write(disk.path(path), text).unwrap();
        }
        disk
    }

    fn path(&self, relative: &str) -> PathBuf {
        self.0.join(relative)
    }

    fn catalog(&self, gems: &[&str]) -> Catalog {
        let mut catalog = Catalog::new(Some(&self.path("rbs")));
        catalog.set_gem_folders(gems.iter().map(|gem| self.path(gem)).collect());
        catalog
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

fn merged(catalog: &mut Catalog) -> Library {
    catalog.merge_if_changed(&mut Texts::default()).expect("the files in use have changed")
}

fn class(name: &str) -> ClassId {
    ClassId::OBJECT.child(sym(name))
}

/// Which of the classes `A`, `B` and `C` are declared, in the order of their declarations.
fn classes(catalog: &mut Catalog) -> String {
    let name_of = |id| ["A", "B", "C"].into_iter().find(|name| class(name) == id);
    merged(catalog).classes.iter().filter_map(|declared| name_of(declared.id)).collect()
}
