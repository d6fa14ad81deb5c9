//! The questions about a name, about a file, and about the whole project.

use super::replies::{CoreClass, Mixin, Requirement};
use super::{Project, WHOLE_PROJECT};
use crate::reply::Reply;
use crate::values::bytes_of;
use magnus::prelude::*;
use magnus::{Error, RClass, RString, Ruby, Value, method};
use ril_infer::Query;

pub fn define(class: RClass) -> Result<(), Error> {
    class.define_method("definitions", method!(definitions, 1))?;
    class.define_method("calls", method!(calls, 1))?;
    class.define_method("reads", method!(reads, 1))?;
    class.define_method("writes", method!(writes, 1))?;
    class.define_method("returns", method!(returns, 1))?;
    class.define_method("yields", method!(yields, 1))?;
    class.define_method("superclass", method!(superclass, 1))?;
    class.define_method("ancestors", method!(ancestors, 1))?;
    class.define_method("mixins", method!(mixins, 1))?;
    class.define_method("requires", method!(requires, 1))?;
    class.define_method("mistakes", method!(mistakes, 1))?;
    class.define_method("calls_from_top", method!(calls_from_top, 1))?;
    class.define_method("classes", method!(classes, 0))?;
    class.define_method("core_classes", method!(core_classes, 0))
}

fn definitions(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.definitions(name))
}

fn calls(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.calls(name))
}

fn reads(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.reads(name))
}

fn writes(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.writes(name))
}

fn returns(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.returns(name))
}

fn yields(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.yields(name))
}

fn superclass(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.superclass(name))
}

fn ancestors(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| query.ancestors(name))
}

fn mixins(ruby: &Ruby, project: &Project, name: RString) -> Result<Value, Error> {
    ask_of_name(ruby, project, name, |query, name| {
        query.mixins(name).into_iter().map(|(kind, name)| Mixin { kind, name }).collect::<Vec<_>>()
    })
}

/// It needs only the file's own outline, so the project is not brought up to date.
fn requires(ruby: &Ruby, project: &Project, key: RString) -> Result<Value, Error> {
    let key = bytes_of(key);
    let found = project.run(ruby, &key.clone(), move |shared, _| shared.lock().requires(&key))?;
    let requirements: Vec<_> = found.into_iter().map(|(feature, relative)| Requirement { feature, relative }).collect();
    requirements.into_ruby(ruby)
}

fn mistakes(ruby: &Ruby, project: &Project, key: RString) -> Result<Value, Error> {
    let key = bytes_of(key);
    project.ask(ruby, &key.clone(), move |query| query.mistakes(&key))
}

fn calls_from_top(ruby: &Ruby, project: &Project, key: RString) -> Result<Value, Error> {
    let key = bytes_of(key);
    project.ask(ruby, &key.clone(), move |query| query.calls_from_top(&key))
}

fn classes(ruby: &Ruby, project: &Project) -> Result<Value, Error> {
    project.ask(ruby, WHOLE_PROJECT, |query| query.classes())
}

fn core_classes(ruby: &Ruby, project: &Project) -> Result<Value, Error> {
    project.ask(ruby, WHOLE_PROJECT, |query| {
        let mut classes = Vec::new();
        for ((name, arity), (is_module, method_names)) in query.core_classes() {
            classes.push(CoreClass { name, arity, is_module, method_names });
        }
        classes
    })
}

fn ask_of_name<T: Reply + Send + 'static>(
    ruby: &Ruby,
    project: &Project,
    name: RString,
    question: fn(&mut Query, &str) -> T,
) -> Result<Value, Error> {
    let bytes = bytes_of(name);
    let name = String::from_utf8_lossy(&bytes).into_owned();
    project.ask(ruby, &bytes, move |query| question(query, &name))
}
