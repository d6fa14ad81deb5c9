# frozen_string_literal: true

RSpec.describe "a project after random edits" do
  values = ["1", "'a'", ":b", "nil", "[x]", "x", "@v", "$g", "K", "A.new(x)", "B.new(1.5)", "f(x)", "g(2)", "x.f(1r)",
            "super", "x.first", "{ k: x }[:k]", "[x].map { f(_1) }", "(yield x)", "g(x) { 'b' }",
            "x.v", "->(y) { y }.(x)"]
  pieces = ["class A; def f(x) = %s; end", "class B < A; def f(x) = %s; end", "class A; def g(x) = %s; end",
            "class A; def initialize(x) = @v = %s; end", "module M; def g(x) = %s; end", "class B < A; include M; end",
            "class A; prepend M; end", "class A; attr_reader :v; end", "class B < A; alias g f; end", "K = [1]",
            "class A; K = :k; end", "def g(x) = $g = %s", "def f(x) = (x << %s)", "a = A.new(1).f('s')",
            "b = B.new(:s).g([2])", "c = f([])", "d = g(K).first", "class C < B; def f(x) = %s; end",
            "e = C.new(1).f(2)"]

  def answers(project, files)
    files.flat_map do |path, lines|
      lines.each.with_index(1).flat_map do |text, line|
        text.enum_for(:scan, /[@$]?\w+/).map { Regexp.last_match.begin(0) }.map do |column|
          place = [path, line, column]
          [text, column, project.type_at(*place), project.definitions_at(*place), project.callers_at(*place)]
        end
      end
    end
  end

  8.times do |seed|
    it "answers as a fresh one does, with seed #{seed}" do
      random = Random.new(seed + Integer(ENV.fetch("SEED", 0)))
      piece = -> { pieces.sample(random:).sub("%s") { values.sample(random:) } }
      files = Array.new(3) { [write("f#{_1}.rb", ""), []] }.to_h
      project = RIL::Project.new(files.keys)
      14.times do
        path = files.keys.sample(random:)
        files[path][random.rand(0..files[path].size), random.rand(2)] = Array.new(random.rand(4)) { piece.call }
        files[path] = [] if random.rand(12).zero? && project.remove(path)
        File.write(path, files[path].join("\n"))

        expect(project.update(path)).to be true
        pairs = answers(project, files).zip(answers(RIL::Project.new(files.keys), files))
        expect(pairs.find { |cached, fresh| cached != fresh }).to be_nil
      end
    end
  end
end
