# frozen_string_literal: true

RSpec.describe "The interface of release 0.1.0" do
  let(:constants) do
    %w[
      Alias AlternativePattern ArrayLiteral ArrayPattern Assign Begin BeginBlock Block BlockPass Break CFG CFG::Edge
      CLI Call CapturePattern ClassDef ClassVariable Comment Constant Contract Contracts ConvergenceError Cop
      Cop::OPTIONS Cops Cops::DeadStore Cops::DeadStore::MSG Cops::NilReceiver Cops::NilReceiver::MSG
      Cops::RedundantNilCheck Cops::RedundantNilCheck::MSG Cops::ShadowedArgument Cops::ShadowedArgument::MSG
      Cops::UndefinedMethod Cops::UndefinedMethod::MSG Cops::UnreachableCode Cops::UnreachableCode::MSG
      Cops::WrongArguments Cops::WrongArguments::MSG Corrector Dataflow Dataflow::Backward Dataflow::Forward
      Dataflow::GenKill Dataflow::Solution Def DefUse Defined Destructure DoubleSplat EndBlock Error Evaluate
      ExpectOffense Facts FileError FlipFlop For GlobalVariable HashLiteral HashPattern If In InstanceVariable
      InternalError Interpolation IsNil Keywords Lambda Lazy LimitError Literal Loader Local Location Main Match
      ModuleDef Next NilGuard Nilness Node Offense Offense::SEVERITIES Operand Pair Parameter Pattern Probe Profile
      Profile::Site Program Project Project::CallGraph Project::CallGraph::Edge Project::Index RakeTask RangeLiteral
      ReadError Redo RegexpLiteral Rescue Retry Return RewriteError Rewriter RuboCopAccess Scope SelectiveNilGuard
      SelfValue SingletonClassDef Splat Statement Super SyntaxError Taint Taint::Flow Targets Type Undef UsageError
      VERSION ValuePattern Visitor When While Yield
    ]
  end

  it "keeps every public constant" do
    uses = constants.map { |name| "RIL::#{name}" }

    expect(ruby("-rril/rspec", "-rril/rubocop", "-e", uses.join("\n"))).to have_attributes(err: "", status: 0)
  end

  it "has the constants of macros, each of which can be the first to be used" do
    %w[Macro Macro::Project MacroError ExpectTypes].each do |name|
      expect(ruby("-w", name == "ExpectTypes" ? "-rril/rspec" : "-rril", "-e", "RIL::#{name}.name"))
        .to have_attributes(err: "", status: 0)
    end
  end

  it "keeps the internals out of reach" do
    expect { RIL::Internal }.to raise_error(NameError, /private constant/)
    expect { RIL::Project.new([]).backing }.to raise_error(NoMethodError, /protected method/)
  end

  it "loads each constant that needs no other gem when it is the first to be used" do
    lazy = constants.grep_v(/::/) - %w[ExpectOffense RuboCopAccess]
    uses = lazy.map { |name| "Process.wait(fork { RIL::#{name} }) if RIL.autoload?(:#{name})" }

    expect(ruby("-w", "-rril", "-e", uses.join("\n"))).to have_attributes(err: "", status: 0)
  end

  {
    "ril" => "RIL.parse('1')",
    "ril/nil_guard" => "RIL::NilGuard.new.rewrite(RIL.parse('a.b'))",
    "ril/rake_task" => "RIL::RakeTask.new",
    "ril/rspec" => "RIL::ExpectOffense",
    "ril/rubocop" => "RuboCop::Cop::Registry.global.find_by_cop_name('RIL/DeadStore') or abort",
    "ril/selective_nil_guard" => "RIL::SelectiveNilGuard.new.rewrite(RIL.parse('a.b'))",
    "ril/trace" => "fork {}; Process.wait; RIL::Contracts.load('.ril-contracts.json')",
    "ril/version" => "RIL::VERSION"
  }.each do |feature, use|
    it "can require #{feature} alone" do
      expect(ruby("-r#{feature}", "-e", use)).to have_attributes(err: "", status: 0)
    end
  end
end
