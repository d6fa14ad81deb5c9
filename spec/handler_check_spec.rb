# frozen_string_literal: true

RSpec.describe "a handler that is never called", :warnings do
  let(:program) { RIL.parse("a.b(1)") }

  def warnings
    original = $stderr
    $stderr = StringIO.new
    yield
    $stderr.string.lines(chomp: true)
  ensure
    $stderr = original
  end

  def use(subclass)
    return subclass.new.investigate(program) if subclass < RIL::Cop

    subclass < RIL::Rewriter ? subclass.new.rewrite(program) : subclass.new.visit(program)
  end

  def advice(base, &) = warnings { use(Class.new(base, &)) }.map { |line| line[/never called by ril\. (.*)/, 1] }

  {
    RIL::Cop => { on_send: "on_call", on_csend: "on_call", on_lvasgn: "on_assign or on_call", on_class: "on_class_def",
                  on_call_node_enter: "on_call", on_new_investigation: "on_program", on_defined?: "on_defined",
                  visit_call: "on_call" },
    RIL::Visitor => { visit_send: "visit_call", visit_call_node: "visit_call", visit_program_node: "visit_main",
                      visit_local_variable_read_node: "visit_local", on_def: "visit_def" },
    RIL::Rewriter => { visit_str: "visit_literal" }
  }.each do |base, names|
    names.each do |name, meant|
      it "is told the name for #{name} in a #{base}" do
        expect(advice(base) { define_method(name) { |node| node } }).to eq ["In RIL, that is #{meant}."]
      end
    end
  end

  it "is told the nearest name after a typo" do
    expect(%i[on_cal on_scopes on_sendd on_tuesday].flat_map { |name| advice(RIL::Cop) { define_method(name) { _1 } } })
      .to match [/mean on_call\?/, /mean on_scope\?/, /mean on_call\?/, /names no node kind/]
  end

  it "is named once with its place, however many classes and files share it" do
    parent = Class.new(RIL::Cop) { def on_send(_node) = nil }

    expect(warnings { [parent, parent, Class.new(parent)].each { |cop| use(cop) } })
      .to match [/\A#{Regexp.escape(__FILE__)}:\d+: warning: .*#on_send is never called/]
  end

  it "is not confused with a helper, a reader or an alias" do
    found = advice(RIL::Cop) do
      attr_reader :on_duty

      def on_send(node) = on_csend(node)
      alias_method :on_call, :on_send
      def on_def(_node) = nil
      alias_method :on_def_without_timing, :on_def
      def on_same_line?(_node) = true

      private

      def on_csend(node) = on_block(node)
      def on_block(_node) = nil
    end

    expect(found).to be_empty
  end

  it "may be private in a visitor, but not in a cop" do
    found = { RIL::Visitor => :visit_call, RIL::Cop => :on_call }.map do |base, name|
      advice(base) { private define_method(name) { |node| node } }
    end

    expect(found).to eq [[], ["A handler must be public."]]
  end

  it "is told only of kinds that exist" do
    named = Internal::HandlerCheck::Synonyms::BY_KIND.keys

    expect(named - Internal::Native::NODE_CLASSES.map(&:type)).to eq [:program]
  end
end
