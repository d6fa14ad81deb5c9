# frozen_string_literal: true

require_relative "../support/differential"

RSpec.describe "printed RIL" do
  Dir.glob("#{Programs::FIXTURES}/lowering/*.rb").each do |path|
    it "behaves as its source: #{File.basename(path, ".rb").tr("_", " ")}" do
      expected = output_of(File.binread(path))
      program = RIL.parse_file(path).verify

      expect(expected).to match [be_truthy.and(satisfy { !_1.empty? }), 0]
      expect([false, true].map { output_of(program.to_ruby(keep_lines: _1)) }).to all eq expected
    end
  end

  it "behaves as its source on generated programs" do
    result = Differential.run(150) { [_1.to_ruby, _1.to_ruby(keep_lines: true)] }

    expect(result).to have_attributes(compared: 150, differences: [])
  end

  it "is told apart from a wrong translation by that comparison" do
    expect(Differential.run(10) { _1.to_ruby.gsub("log(", "take(") }.differences).not_to be_empty
  end

  it "can be judged with opaque conditions, since they change the meaning of no program" do
    opaque = (1..60).to_h do |seed|
      [ProgramGenerator.new(seed).program, ProgramGenerator.new(seed, opaque_conditions: true).program]
    end

    expect(opaque.count { |plain, changed| plain != changed }).to be > 40
    expect(Differential.run(40) { opaque.fetch(_1.source) }.differences).to eq []
  end

  it "has the value of its source" do
    sources = ["1 + 2", "x = [1, 2].map { _1 * 2 }", "nil && 1", "while true do break 3 end", "a, b = 1, 2", "(1; ())"]

    expect(sources.map { Object.new.instance_eval(RIL.parse(_1).to_ruby) }).to eq [3, [2, 4], nil, 3, [1, 2], nil]
  end

  it "verifies, compiles and lowers again for the whole standard library", :aggregate_failures do
    programs = RIL.parse_files(Dir.glob("#{Programs::STANDARD_LIBRARY}/**/*.rb"))

    expect(programs.size).to be > 500
    programs.each do |program|
      expect { RubyVM::InstructionSequence.compile(RIL.parse(program.verify.to_ruby).verify.source) }.not_to raise_error
    end
  end

  describe "with a call before each return, as a traced method has" do
    let(:rewriter) do
      Class.new(RIL::Rewriter) do
        def visit_return(node) = reparse("return ::Kernel.p(:left, %{value})", value: node.value)
      end
    end

    def output_when_rewritten(source) = output_of(rewriter.new.rewrite(RIL.parse(source)).to_ruby(keep_lines: true))

    it "compiles a return under both a rescue and an ensure" do
      source = "def m\n  return yield\nrescue IOError\n  2\nensure\n  p :ensure\nend\nm { 1 }\n"

      expect(output_when_rewritten(source)).to eq [":left\n1\n:ensure\n", 0]
    end

    it "goes on after an ensure has cancelled a return" do
      source = <<~RUBY
        def m
          begin
            return 1
          ensure
            raise IOError
          end
        rescue IOError
          2
        ensure
          p :ensure
        end
        m
      RUBY

      expect(output_when_rewritten(source)).to eq [":left\n1\n:ensure\n:left\n2\n", 0]
    end
  end

  describe "with its lines kept" do
    def self.it_reports_the_lines_of(title, code)
      it "reports the lines of #{title}" do
        source = "def at(*) = caller_locations(1, 1)[0].lineno.tap { print _1, ' ' }\n#{code}\np __LINE__\n"

        expect(output_of(RIL.parse(source).to_ruby(keep_lines: true))).to eq [output_of(source).first, 0]
      end
    end

    it_reports_the_lines_of "arguments that follow their call", "at(\n  at,\n  k: at(\n    at\n  )\n)"
    it_reports_the_lines_of "a chain", "public :at\nat\n  .at\n  .at(\n    at\n  )"
    it_reports_the_lines_of "a modifier", "at(\n  1\n) if at\ndef m\n  at(\n1) unless !at\nend\nm"
    it_reports_the_lines_of "a modifier loop", "i = 0\nat(\n  i += 1\n) while at && i < 2"
    it_reports_the_lines_of "heredocs", "at(<<A, <<B, at)\n\#{at}\n\nA\n\#{at(1)} \#{at}\nB\nat"
    it_reports_the_lines_of "unless with else", "2.times do |i|\n  unless i.zero?\n    at\n  else\n    at\n  end\nend"
    it_reports_the_lines_of "a case that is assigned", "x =\n  case 1\n  when at then at\n  when at, 1\n    at\n  end"
    it_reports_the_lines_of "defaults", "def m(a = at,\n  b: at) = at\nm"
    it_reports_the_lines_of "definitions", "A =\n  [\n    at\n  ].freeze\nl = lambda(\n) do\nend\n" \
                                           "p Object.const_source_location(:A), l.source_location"
  end
end
