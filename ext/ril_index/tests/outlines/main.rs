//! Ruby in, its printed outline out.

mod declarations;
mod expansions;
mod values;

use ril_flow::File;
use ril_index::outline::outline_of;
use ril_ir::{Program, RubyVersion};
use ril_lower::Target;

fn lower(input: &str) -> Program {
    let target = Target { ruby: RubyVersion(3, 1), chosen: false };
    ril_lower::lower(b"input.rb", input.trim_start().into(), target).expect("valid Ruby")
}

#[track_caller]
fn check(input: &str, expect: &str) {
    let actual = outline_of(&File::new(lower(input)), b"input.rb").to_string();
    assert!(actual == expect.trim_start(), "the outline is:\n{actual}");
}
