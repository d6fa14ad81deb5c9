//! What taking a branch proves about variables.
//!
//! Conditions are flat: `if !name.nil?` tests a temporary. So the test is followed back through the statements that
//! have just computed it.

use super::{Predicate, Test};
use crate::analyses::nilness::Evaluator;
use crate::{Cfg, File, Tracked, VertexId};
use ril_ir::{Id, Kind, Node, Program, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// How many vertices before a test the statements that compute its condition are sought.
const MAX_VERTICES_BACK: usize = 32;
/// How many nodes before a test a variable may have been copied. Each is searched for a write.
const MAX_NODES_BACK: usize = 4096;

/// The predicate has this truth on the true edge, and the opposite one on the false edge.
#[derive(Clone, Debug)]
pub struct Proof {
    pub variable: Tracked,
    pub predicate: Predicate,
    pub truth: bool,
}

/// The branches of one graph. An `in` clause counts as a true edge once its pattern has matched.
#[derive(Default)]
pub struct Branches {
    proofs: FxHashMap<VertexId, SmallVec<[Proof; 2]>>,
    /// The edge that a local cannot take while it is `nil`, as in `if name == "root"`, where no proof says more.
    edges_without_nil: FxHashMap<(VertexId, Var), bool>,
    tested: FxHashSet<Tracked>,
}

impl Branches {
    pub fn new(file: &File, cfg: &Cfg) -> Self {
        let nilness = Evaluator::of_single_statements(file, cfg);
        let mut reader = Reader { file, cfg, nilness, branches: Self::default() };
        for vertex in 0..cfg.vertices.len() {
            reader.read(vertex);
        }
        reader.branches
    }

    /// Whether some branch proves something about the variable.
    pub fn tests(&self, variable: Tracked) -> bool {
        self.tested.contains(&variable)
    }

    pub fn proof(&self, vertex: VertexId, variable: Tracked) -> Option<&Proof> {
        self.proofs.get(&vertex)?.iter().find(|proof| proof.variable == variable)
    }

    pub(crate) fn rules_out_nil(&self, vertex: VertexId, local: Var, is_true_edge: bool) -> bool {
        self.edges_without_nil.get(&(vertex, local)) == Some(&is_true_edge)
    }
}

struct Reader<'a> {
    file: &'a File,
    cfg: &'a Cfg,
    nilness: Evaluator<'a>,
    branches: Branches,
}

impl Reader<'_> {
    fn read(&mut self, branch: VertexId) {
        let vertex = self.cfg.vertices[branch];
        if let Some(condition) = vertex.condition {
            self.read_condition(branch, condition);
        } else if let Some(clause) = vertex.statement
            && self.file.program[clause].kind() == Kind::In
            && vertex.writes
            && let Some(test) = Test::of(&self.file.program, clause)
        {
            self.prove(branch, test, true);
        }
    }

    fn read_condition(&mut self, branch: VertexId, condition: Id) {
        let program = &self.file.program;
        // The operand has this truth on the true edge.
        let mut truth = true;
        let mut operand = condition;
        let mut reader = branch;
        loop {
            if let Some(test) = Test::of(program, operand) {
                return self.prove(branch, test, truth);
            }
            self.prove(branch, Test::new(operand, Predicate::Truthy), truth);
            let Some((writer, statement)) = self.computation(reader, operand) else { return };
            reader = writer;
            match (program[statement], self.trusted_test(statement)) {
                (Node::Assign { value, .. }, _) => operand = value,
                (_, Some(Test { subject, predicate: Predicate::Truthy, is_negated })) => {
                    operand = subject;
                    truth ^= is_negated;
                }
                (_, Some(test)) if tells_class(program, &test.predicate) => return self.prove(branch, test, truth),
                _ => return self.ask_nilness(branch, statement, truth),
            }
        }
    }

    /// A test proves nothing once the file has redefined it for `nil`.
    fn trusted_test(&self, statement: Id) -> Option<Test> {
        let program = &self.file.program;
        match program[statement] {
            Node::Call { name, .. } if self.file.knowledge().is_redefined(&program[name]) => None,
            _ => Test::of(program, statement),
        }
    }

    /// The statement that has just written the temporary, on the only path to the vertex.
    fn computation(&self, mut vertex: VertexId, operand: Id) -> Option<(VertexId, Id)> {
        let program = &self.file.program;
        let temporary = program.temporary(operand)?;
        for _ in 0..MAX_VERTICES_BACK {
            let [edge] = self.cfg.incoming(vertex).as_slice() else { return None };
            vertex = edge.from;
            let earlier = self.cfg.vertices[vertex];
            if earlier.writes
                && let Some(statement) = earlier.statement
                && program.temporary(program[statement].target()?)? == temporary
            {
                return Some((vertex, statement));
            }
        }
        None
    }

    /// Notes the test, whose result has the truth `result` on the true edge.
    fn prove(&mut self, branch: VertexId, test: Test, result: bool) {
        let program = &self.file.program;
        let place = self.cfg.vertices[branch].statement.or(self.cfg.vertices[branch].condition).unwrap_or(test.subject);
        let subject = Some(test.subject).filter(|&subject| is_read_again(program, subject, place));
        for operand in copied_variable(program, test.subject, place).into_iter().chain(subject) {
            let Some(variable) = Tracked::of(program, operand) else { continue };
            let proof = Proof { variable, predicate: test.predicate.clone(), truth: result != test.is_negated };
            self.branches.proofs.entry(branch).or_default().push(proof);
            self.branches.tested.insert(variable);
        }
    }

    /// Notes the edges that the call's result, which has the truth `result` on the true edge, closes to `nil`.
    fn ask_nilness(&mut self, branch: VertexId, call: Id, result: bool) {
        for local in self.nilness.tested_by(call) {
            if let Some(result_for_nil) = self.nilness.truth_if_nil(call, local) {
                self.branches.edges_without_nil.insert((branch, local), result_for_nil != result);
                self.branches.tested.insert(Tracked::Local(local));
            }
        }
    }
}

/// A comparison tells the class of its subject only when it is with `nil`.
fn tells_class(program: &Program, predicate: &Predicate) -> bool {
    match *predicate {
        Predicate::Equals(other) => program[other] == Node::Literal { value: Value::Nil },
        _ => true,
    }
}

/// Most temporaries die with their test.
fn is_read_again(program: &Program, operand: Id, test: Id) -> bool {
    let Some(temporary) = program.temporary(operand) else { return true };
    let last_mention = program.last_mention(temporary);
    last_mention > test && last_mention != operand
}

/// What is true of a temporary is true of the variable that it copies, until that is written.
fn copied_variable(program: &Program, operand: Id, test: Id) -> Option<Id> {
    let original = program.resolve(operand);
    let is_near = test.index().saturating_sub(original.index()) < MAX_NODES_BACK;
    if original == operand || program[original].is_statement() || !is_near {
        return None;
    }
    let mut between = (original.index()..test.index()).map(Id::new);
    let is_written = between.any(|node| program[node] == program[original] && program.is_stored(node));
    (!is_written).then_some(original)
}
