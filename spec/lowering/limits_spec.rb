# frozen_string_literal: true

RSpec.describe "the limits" do
  let(:visitor) do
    Class.new(RIL::Visitor) do
      attr_reader :count

      def visit_statement(node) = (@count = count.to_i + 1) && super
    end
  end

  {
    "brackets" => "x = #{"[" * 1000}f#{"]" * 1000}", "conditions" => "#{"if a\n" * 1000}1\n#{"end\n" * 1000}",
    "blocks" => "x = 1\n#{"f { " * 1000}x += 1#{" }" * 1000}", "modules" => "#{"module A\n" * 1000}#{"end\n" * 1000}",
    "ensure clauses" => "#{"begin\nf\nensure\n" * 1000}g\n#{"end\n" * 1000}", "sums" => "x = a#{" + a" * 10_000}",
    "calls" => "a#{".b" * 10_000}", "elsif" => "if a then 1\n#{"elsif a then 1\n" * 10_000}end"
  }.each do |name, source|
    it "allow everything on deep #{name}, even from a Fiber in a Thread" do
      work = lambda do
        program = RIL.parse(source).verify
        scope = program.scopes.last
        [program.to_ruby, program.to_ruby(keep_lines: true), program.to_s, scope.name, scope.cfg.edges,
         RIL::Cops::DeadStore.new.investigate(program), visitor.new.visit(program).count]
      end

      expect(Thread.new { Fiber.new(&work).resume }.value).to all be_truthy
    end
  end

  {
    "open brackets" => "[" * 200_000, "closed brackets" => ("[" * 30_000) + ("]" * 30_000),
    "links" => "a#{"+a" * 25_000}", "links by far" => "a#{"+a" * 200_000}", "assignments" => "#{"x=" * 30_000}1",
    "bytes" => "#" * ((32 << 20) + 1)
  }.each do |name, source|
    it "are reported for too many #{name}" do
      %w[3.1 3.4].each do |ruby|
        expect do
          Fiber.new do
            RIL.parse(source, path: "a.rb", ruby:)
          end.resume
        end.to raise_error(RIL::LimitError, /\Aa.rb: .*limit/)
      end
    end
  end
end
