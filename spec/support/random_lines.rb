# frozen_string_literal: true

# Lines of Ruby that make a project in any order, and in which classes, methods and collections depend on each other.
module RandomLines
  VALUES = ["1", "'a'", ":b", "nil", "[x]", "x", "@v", "$g", "K", "A.new(x)", "B.new(1.5)", "f(x)", "g(2)", "x.f(1r)",
            "super", "x.first", "{ k: x }[:k]", "[x].map { f(_1) }", "(yield x)", "g(x) { 'b' }",
            "x.v", "->(y) { y }.(x)"].freeze
  LINES = ["class A; def f(x) = %s; end", "class B < A; def f(x) = %s; end", "class A; def g(x) = %s; end",
           "class A; def initialize(x) = @v = %s; end", "module M; def g(x) = %s; end", "class B < A; include M; end",
           "class A; prepend M; end", "class A; attr_reader :v; end", "class B < A; alias g f; end", "K = [1]",
           "class A; K = :k; end", "def g(x) = $g = %s", "def f(x) = (x << %s)", "a = A.new(1).f('s')",
           "b = B.new(:s).g([2])", "c = f([])", "d = g(K).first", "class C < B; def f(x) = %s; end",
           "e = C.new(1).f(2)"].freeze

  def self.take(count, random) = Array.new(count) { LINES.sample(random:).sub("%s") { VALUES.sample(random:) } }
end
