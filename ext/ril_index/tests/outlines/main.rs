//! Ruby in, its printed outline out.

mod declarations;
mod values;

use ril_flow::File;
use ril_index::outline::outline_of;
use ril_ir::RubyVersion;
use ril_lower::Target;

#[track_caller]
fn check(input: &str, expect: &str) {
    let target = Target { ruby: RubyVersion(3, 1), chosen: false };
    let program = ril_lower::lower(b"input.rb", input.trim_start().into(), target).expect("valid Ruby");
    let actual = outline_of(&File::new(program), b"input.rb").to_string();
    assert!(actual == expect.trim_start(), "the outline is:\n{actual}");
}
