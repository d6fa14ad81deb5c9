# frozen_string_literal: true

require_relative "../support/random_lines"
require_relative "../support/whole_answers"

RSpec.describe "the answers about the nodes of a project" do
  let(:offset) { Integer(ENV.fetch("SEED", 0)) }

  def expect_same(answers, expected)
    expect(answers.zip(expected).find { |one, other| one != other }).to be_nil
    expect(answers.size).to eq(expected.size).and be_positive
  end

  # One at a time, since a project sorts the paths that it is made of.
  def load_shuffled(paths, random)
    RIL::Project.new([]).tap { |project| paths.shuffle(random:).each { |path| project.update(path) } }
  end

  def answers_with_threads(count, *folders)
    script = "ARGV.each { |folder| puts WholeAnswers.of(RIL::Project.new([folder])) }"
    env = { "RAYON_NUM_THREADS" => count.to_s }
    run = ruby("-r#{__dir__}/../support/whole_answers", "-e", script, *folders, env:)
    expect(run).to have_attributes(err: "", status: 0)
    run.out.lines
  end

  def generate(name, random) = Array.new(4) { write("#{name}/f#{_1}.rb", RandomLines.take(8, random).join("\n")) }

  describe "that is generated" do
    10.times do |seed|
      it "depend on no order of files or questions, and on no earlier edit, with seed #{seed}" do
        random = Random.new(seed + offset)
        paths = generate("project", random)
        project = load_shuffled(paths, random)
        5.times do
          expect_same(WholeAnswers.of(project, random), WholeAnswers.of(RIL::Project.new(paths)))
          path = paths.sample(random:)
          project.remove(path) if random.rand(3).zero?
          File.write(path, (File.readlines(path, chomp: true).drop(2) + RandomLines.take(2, random)).join("\n"))
          project.update(path)
        end
      end
    end

    it "are the same with one thread or two" do
      random = Random.new(offset)
      folders = Array.new(10) { |number| File.dirname(generate("project#{number}", random).first) }

      expect_same(answers_with_threads(2, *folders), answers_with_threads(1, *folders))
    end
  end

  describe "that is a real library" do
    let(:library) { "#{Programs::STANDARD_LIBRARY}/rdoc/markup" }
    let(:paths) { Dir["#{library}/**/*.rb"] }

    it "depend on no order of files or questions, and on no earlier edit" do
      random = Random.new(offset)
      project = load_shuffled(paths, random)
      edited = paths.sample(6, random:)
      edited.each_slice(2) do |removed, emptied|
        project.remove(removed)
        project.update(emptied, "class RDoc::Markup::Parser < Array; def parse(x) = x; end")
        project.type_of(project.program(emptied).root)
      end
      edited.shuffle(random:).each { |path| project.update(path) }
      fresh = WholeAnswers.of(RIL::Project.new(paths))

      expect_same(WholeAnswers.of(project, random), fresh)
      # Only where classes pile up does the solver stop a value from growing, which an order could influence.
      expect(fresh.grep(/( \| [\w:]+){4,} \| untyped/)).not_to be_empty
    end

    it "are the same with one thread or two" do
      expect_same(answers_with_threads(2, library), answers_with_threads(1, library))
    end
  end
end
