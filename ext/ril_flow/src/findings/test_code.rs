//! Tells tests from the code that they test.

use ril_ir::{Id, Node, Program};

const TEST_BLOCKS: [&str; 10] = [
    "it",
    "test",
    "specify",
    "scenario",
    "describe",
    "context",
    "should",
    "shared_examples",
    "shared_examples_for",
    "shared_context",
];

pub(super) fn is_test_code(program: &Program, node: Id) -> bool {
    is_test_path(&String::from_utf8_lossy(&program.source.path))
        || program.ancestors(node).any(|ancestor| holds_tests(program, ancestor))
}

fn is_test_path(path: &str) -> bool {
    let (folders, file) = path.rsplit_once('/').unwrap_or(("", path));
    if file.ends_with("_test.rb") || file.ends_with("_spec.rb") {
        return true;
    }
    // The innermost telling folder decides, since a project may itself lie in a folder called `test`.
    let (mut is_test, mut parent_is_test_root) = (false, false);
    for folder in folders.split('/') {
        let is_test_root = matches!(folder, "test" | "tests" | "spec" | "specs");
        if is_test_root {
            is_test = true;
        } else if folder == "fixtures" || matches!(folder, "lib" | "app") && !parent_is_test_root {
            is_test = false;
        }
        parent_is_test_root = is_test_root;
    }
    is_test
}

fn holds_tests(program: &Program, node: Id) -> bool {
    match program[node] {
        Node::ClassDef { superclass: Some(superclass), .. } => match program[program.resolve(superclass)] {
            Node::Constant { name, .. } => {
                ["Test", "TestCase", "Spec"].iter().any(|ending| program[name].ends_with(ending))
            }
            _ => false,
        },
        Node::Call { receiver, name, arguments, block: Some(_), .. } => {
            let has_no_other_receiver = receiver.is_none() || &program[name] == "describe";
            has_no_other_receiver && !arguments.is_empty() && TEST_BLOCKS.contains(&&program[name])
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_test_path;

    #[test]
    fn goes_by_the_innermost_telling_folder() {
        let tests = ["test/helpers/a.rb", "spec/lib/a.rb", "/app/spec/support/a.rb", "lib/a_test.rb"];
        let others = ["lib/a.rb", "/home/test/shop/lib/a.rb", "spec/fixtures/a.rb", "contest/a.rb", "a.rb"];
        assert_eq!(tests.map(is_test_path), [true; 4]);
        assert_eq!(others.map(is_test_path), [false; 5]);
    }
}
