//! Reads an `Expansion`: what macros say of one program.

use crate::program::Program;
use crate::records::{field, list};
use crate::rewriter::Reader;
use crate::values::bytes_of;
use magnus::{Error, RArray, RString, Ruby, Symbol, TryConvert, Value};
use ril_index::outline::{BlockRole, ClassNote, Expansion, Holder, MacroBody, MacroMethod, Reference, Remark};
use ril_ir::{Id, ParameterKind, Span};
use ril_lower::Insertion;

pub fn read_expansion(ruby: &Ruby, program: &Program, record: Value) -> Result<Expansion, Error> {
    let reader = &Reader { ruby, program };
    Ok(Expansion {
        insertions: list(field(record, "insertions")?, |insertion| read_insertion(reader, insertion))?,
        methods: list(field(record, "definitions")?, |method| read_method(reader, method))?,
        blocks: list(field(record, "blocks")?, |block| read_block(reader, block))?,
        references: list(field(record, "references")?, |reference| read_reference(reader, reference))?,
        notes: list(field(record, "notes")?, |note| read_note(reader, note))?,
        understood: list(field(record, "understood")?, |node| reader.node(TryConvert::try_convert(node)?))?,
        variable_lenders: list(field(record, "variable_lenders")?, read_text)?,
    })
}

pub fn read_text(text: Value) -> Result<String, Error> {
    Ok(String::from_utf8_lossy(&bytes_of(RString::try_convert(text)?)).into_owned())
}

fn optional_text(record: Value, member: &str) -> Result<Option<String>, Error> {
    field::<Option<Value>>(record, member)?.map(read_text).transpose()
}

fn node(reader: &Reader, record: Value, member: &str) -> Result<Id, Error> {
    reader.node(field(record, member)?)
}

fn read_holder(record: Value) -> Result<Holder, Error> {
    Ok(Holder { class: optional_text(record, "owner")?, singleton: field(record, "singleton")? })
}

fn read_insertion(reader: &Reader, record: Value) -> Result<Insertion, Error> {
    Ok(Insertion { after: node(reader, record, "after")?, code: reader.hole(field(record, "code")?)? })
}

fn read_method(reader: &Reader, record: Value) -> Result<MacroMethod, Error> {
    let body = match field::<Option<usize>>(record, "insertion")? {
        Some(index) => Some(MacroBody::Inserted(index)),
        None => field::<Option<_>>(record, "body")?.map(|body| reader.node(body)).transpose()?.map(MacroBody::Node),
    };
    let place: Value = field(record, "place")?;
    let observed: Option<RArray> = field(record, "observed")?;
    Ok(MacroMethod {
        site: node(reader, record, "site")?,
        names: list(field(record, "names")?, read_text)?,
        signature: optional_text(record, "signature")?,
        holder: read_holder(record)?,
        is_private: field(record, "private")?,
        is_hook: field(record, "hook")?,
        body,
        observed: observed.map(|parameters| list(parameters, read_parameter)).transpose()?,
        file: field::<Option<RString>>(place, "key")?.map(|key| bytes_of(key).into()),
        span: Span::new(field(place, "start")?, field(place, "finish")?),
    })
}

/// A `TracedParameter`.
fn read_parameter(record: Value) -> Result<(ParameterKind, String), Error> {
    let kind = match read_text(field(record, "role")?)?.as_str() {
        "optional" => ParameterKind::Optional,
        "rest" => ParameterKind::Rest,
        "keyword" => ParameterKind::Keyword,
        "optional_keyword" => ParameterKind::OptionalKeyword,
        "keyword_rest" => ParameterKind::KeywordRest,
        _ => ParameterKind::Required,
    };
    Ok((kind, read_text(field(record, "name")?)?))
}

fn read_block(reader: &Reader, record: Value) -> Result<(Id, BlockRole), Error> {
    let holder = read_holder(record)?;
    let role = match &*field::<Symbol>(record, "role")?.name()? {
        "reopens" => BlockRole::Reopens(holder.class.unwrap_or_default()),
        "runs_for_includers" => BlockRole::RunsForIncluders,
        _ => BlockRole::RunsOn(holder),
    };
    Ok((node(reader, record, "block")?, role))
}

fn read_reference(reader: &Reader, record: Value) -> Result<Reference, Error> {
    Ok(Reference {
        site: node(reader, record, "site")?,
        span: reader.program.0.program.span(node(reader, record, "node")?),
        name: read_text(field(record, "name")?)?,
        holder: read_holder(record)?,
    })
}

fn read_note(reader: &Reader, record: Value) -> Result<ClassNote, Error> {
    let holder = read_holder(record)?;
    let texts = list(field(record, "texts")?, read_text)?;
    let remark = match (&*field::<Symbol>(record, "remark")?.name()?, &texts[..]) {
        ("answers", [prefix, suffix]) => Remark::Answers(prefix.clone(), suffix.clone()),
        ("forwards", [class]) => Remark::Forwards(Holder { class: Some(class.clone()), ..holder }),
        _ => Remark::Described,
    };
    Ok(ClassNote { site: node(reader, record, "site")?, holder: Holder { singleton: false, ..holder }, remark })
}
