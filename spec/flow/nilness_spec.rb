# frozen_string_literal: true

require_relative "../support/differential"
require_relative "../../conformance/claims"

RSpec.describe RIL::Nilness do
  # In each body, `yes(x)` has an operand that is proved not nil, and `no(x)` one that is not.
  {
    "literals and copies" => "y = 1; z = y; yes(z); y = x; no(y); y = x ? [] : false; yes(y)",
    "truthiness" => "if x then yes(x) else no(x) end; no(x); x ||= 1; yes(x)",
    "negation" => "if !x then no(x) else yes(x) end",
    "nil?" => "if x.nil? then no(x) else yes(x) end",
    "==" => "yes(x) if x == 1; no(x) if x == w; yes(x) unless x == nil; yes(x) if x != nil; yes(x) if :a == x",
    "is_a?" => "yes(x) if x.is_a?(String); no(x) if x.is_a?(Object); no(x) if x.is_a?(w); yes(x) if Cart === x",
    "case" => "case x when 1, String then yes(x) when w then no(x) when nil then no(x) else yes(x) end",
    "patterns" => "case x; in Integer => n then yes(x); yes(n); in [*r] then yes(r); in y then no(y) end",
    "&." => "x&.f(yes(x)); yes(x) if x&.ok?; yes(x) if x&.size == 4; no(x) if x&.size != 4; y = x&.f; yes(x) if y",
    "&& and ||" => "if x && w then yes(x); yes(w) else no(x) end; unless x.nil? || w.nil? then yes(x); yes(w) end",
    "a stored test" => "known = !x.nil?; yes(x) if known; x = w; no(x) if known",
    "early exits" => "return unless x; yes(x); raise if w.nil?; yes(w)",
    "a call that has succeeded" => "x.to_s; no(x); x.size; yes(x); w.each { yes(w) }; yes(w)",
    "a call that may have failed" => "begin; x.size; rescue; no(x); end; no(x)",
    "loops" => "y = 1; while w; no(y); y = x; end; z = 1; (yes(z); z = 2) while f",
    "a block that writes" => "y = 1; yes(y); keep { y = nil }; y = 2; f; no(y)",
    "a block that runs later" => "y = 1; z = 1; keep { no(y); yes(z) }; y = nil",
    "the locals of a block" => "f { no(y = y); y = 1; yes(y) }",
    "eval" => "y = 1; eval(w); no(y)",
    "a method that the file gives to nil" => "x.extra; no(x) end; class NilClass; def extra = 1",
    "a constant that the file assigns" => "no(x) if x.is_a?(Maybe) end; module M; Maybe = NilClass"
  }.each do |title, body|
    it "follows #{title}" do
      scope = RIL.parse("def m(x, w); #{body} end").scopes[1]
      claims = scope.statements.select { _1 in RIL::Call(name: :yes | :no) }
      answer = ->(claim) { scope.nilness.not_nil?(claim.arguments.first) ? "yes" : "no" }

      expect(claims.map { "#{answer[_1]} at #{_1.name_location.column}" })
        .to eq(claims.map { "#{_1.name} at #{_1.name_location.column}" }).and be_any
    end
  end

  it "gives a verdict on each local in scope" do
    scope = scope_of("def m(a, *b) = (f; c = 1)")

    expect(scope.nilness.before(call_of(scope, :f))).to eq(a: :unknown, b: :not_nil, c: :nil)
  end

  it "claims nothing within a block of an outer local that the block does not use" do
    scope = scope_of("def m = (a = 1; keep { f }; a = nil; g)")

    expect(scope.nilness.before(call_of(scope, :f))).to eq(a: :unknown)
  end

  it "does not take a true nil? for proof, since a class may redefine it" do
    scope = scope_of("def m(a) = (f(a) if a.nil?)")

    expect(scope.nilness.of(call_of(scope, :f).arguments.first)).to eq :unknown
  end

  it "makes no claim that fails in generated programs, and neither does liveness" do
    result = Differential.run(100) do |program|
      [Conformance::AssertNilness, Conformance::PoisonDeadLocals].map { _1.new.rewrite(program).to_ruby }
    end

    expect(result.differences).to eq []
  end
end
