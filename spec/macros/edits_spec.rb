# frozen_string_literal: true

require_relative "../support/scripted_macro"
require_relative "../support/whole_answers"

RSpec.describe "macros in a project that is edited" do
  include Scripting

  let(:project) do
    project_with("mixer.rb" => "class Mixer < Console; knob; end", "amp.rb" => "class Amp < Console; knob; end",
                 "notes.rb" => "1").tap(&:errors)
  end
  let(:runs) { [] }

  # The macro for Mixer reads what the block reads. Each answer is kept in +answers+.
  def reading(answers = [], &question)
    log = runs
    script do
      log << owner
      answers << question.call(project) if question && owner == "Mixer"
    end
    project
    answers
  end

  # The classes whose macros run again.
  def expanded_after(path, text)
    runs.clear
    text ? project.update(path, text) : project.remove(path)
    expect(project.errors).to be_empty
    runs.sort
  end

  it "run again only for the edited file" do
    reading

    expect(expanded_after("mixer.rb", "class Mixer < Console; knob; def a = 1; end")).to eq %w[Mixer]
    expect(expanded_after("notes.rb", "class Other < Console; end")).to be_empty
    expect(expanded_after("amp.rb", nil)).to be_empty
  end

  it "run when an edit of another file brings their class under them" do
    reading

    expect(expanded_after("deck.rb", "class Deck < Player; knob; end")).to be_empty
    expect(expanded_after("notes.rb", "class Player < Console; end")).to eq %w[Deck]
  end

  it "run again when a file that they have read changes" do
    answers = reading { |sources| [sources.read("notes.rb"), sources.program("notes.rb")&.source] }

    expect([expanded_after("notes.rb", "2"), expanded_after("more.rb", "3"), expanded_after("notes.rb", nil)])
      .to eq [%w[Mixer], [], %w[Mixer]]
    expect(answers).to eq [%w[1 1], %w[2 2], [nil, nil]]
  end

  it "run again when the classes that they have asked for change" do
    answers = reading do |sources|
      [sources.ancestors("Amp").first(2), sources.descendants("Amp"), sources.bodies("Amp").size]
    end

    expect(expanded_after("notes.rb", "class Cable; end")).to be_empty
    expect(expanded_after("notes.rb", "class Tube < Amp; end; class Amp; include Comparable; end")).to eq %w[Mixer]
    expect(answers).to eq [[%w[Amp Console], [], 1], [%w[Amp Comparable], %w[Tube], 2]]
  end

  it "run again when a folder that they have listed gets a file" do
    presets = File.dirname(write("presets/jazz.txt", ""))
    answers = reading { |sources| sources.paths(presets) }

    expect(expanded_after("#{presets}/rock.rb", "1")).to eq %w[Mixer]
    expect(answers.last).to eq ["#{presets}/jazz.txt", "#{presets}/rock.rb"]
  end

  it "run again only if what they remember comes out differently" do
    answers = reading { |sources| sources.remember(:size) { sources.read("notes.rb").size } }

    expect([expanded_after("notes.rb", "2"), expanded_after("notes.rb", "10")]).to eq [[], %w[Mixer]]
    expect(answers).to eq [1, 2]
  end

  it "work nothing out again that rests only on what has come out the same" do
    sizes = []
    reading do |sources|
      sources.remember(:noted) { sizes << sources.remember(:size) { sources.read("notes.rb").size } }
    end
    %w[2 10].each { |text| expanded_after("notes.rb", text) }

    expect(sizes).to eq [1, 2]
  end

  describe "at random" do
    let(:lines) do
      [
        "class Mixer < Console; knob :gain, 1; end", "class Mixer; knob :tone, :warm; end", "class Amp < Mixer; end",
        "class Amp; knob(:gain) { tone }; end", "class Amp; def tone = 1.5; end", "class Deck < Amp; knob :tone; end",
        "class Deck; knob :mixin; end", "module Loud; def peak = gain; end", "class Mixer; knob 1; end",
        "p Mixer.new.gain, Mixer.new.tone, Mixer.new.heirs", "p Amp.new.gain, Amp.new.tone, Amp.new.first_size",
        "p Deck.new.tone, Deck.new.peak, Deck::Preset.new.level", "def broken("
      ]
    end

    before do
      script do |call|
        name, value = call.arguments
        define(name, body: call.block || reparse("%{value}", value:))
        insert(reparse("include Loud")) if name.value == :mixin
        declare("class #{owner}::Preset\n  def level: () -> Integer\nend")
        define(:heirs, project.descendants(owner).empty? ? "() -> nil" : "() -> Symbol")
        define(:first_size, project.read("lib/f0.rb").to_s.size.even? ? "() -> String" : "() -> Float")
      end
    end

    def answers(project) = WholeAnswers.of(project) + project.errors.grep(RIL::MacroError).map(&:message)

    6.times do |seed|
      it "give the answers of a fresh load, with seed #{seed}" do
        random = Random.new(seed + Integer(ENV.fetch("SEED", 0)))
        edited = project_with(files = {})
        12.times do
          path = "lib/f#{random.rand(3)}.rb"
          text = lines.sample(random.rand(6), random:).join("\n")
          if text.empty?
            edited.remove(path)
            files.delete(path)
          elsif edited.update(path, text)
            files[path] = text
          end

          expect(answers(edited)).to eq answers(project_with(files))
        end
      end
    end
  end
end
