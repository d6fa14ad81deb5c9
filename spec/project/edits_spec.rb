# frozen_string_literal: true

require_relative "../support/random_lines"

RSpec.describe "a project after random edits" do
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
      files = Array.new(3) { [write("f#{_1}.rb", ""), []] }.to_h
      project = RIL::Project.new(files.keys)
      14.times do
        path = files.keys.sample(random:)
        files[path][random.rand(0..files[path].size), random.rand(2)] = RandomLines.take(random.rand(4), random)
        files[path] = [] if random.rand(12).zero? && project.remove(path)
        File.write(path, files[path].join("\n"))

        expect(project.update(path)).to be true
        pairs = answers(project, files).zip(answers(RIL::Project.new(files.keys), files))
        expect(pairs.find { |cached, fresh| cached != fresh }).to be_nil
      end
    end
  end
end
