# frozen_string_literal: true

RSpec.describe "the cops that check calls" do
  { RIL::Cops::UndefinedMethod => <<~UNDEFINED, RIL::Cops::WrongArguments => <<~WRONG }.each do |cop, source|
    module Warm
      def warm = heat
    end
    class Kettle
      include Warm
      attr_reader :level
      def boil = wistle # expect
      def self.make = new
    end
    class Pot
      def stir = season
    end
    class SoupPot < Pot
      def season = 1
    end
    class Ghost
      def method_missing(*) = 1
    end
    class Made
      %w[a b].each { define_method(_1) { 1 } }
    end
    Generated = Elsewhere.generate
    class Generated; end
    Generated.new.anything
    class File::Stat::Extra
      def show = native
    end
    class Foreign < Elsewhere::Base; end
    kettle = Kettle.make
    kettle.warm
    kettle.level
    kettle.level = 1 # expect
    kettle.boyl # expect
    Kettle.boil # expect
    "a".upcaes # expect
    "a".unpack1("C")
    kettle.to_json
    kettle.later if kettle.respond_to?(:later)
    (rand > 0.5 ? kettle : Pot.new).stir
    Struct.new(:a).members
    rand(1.0..2.0).nan?
    Ghost.new.boo
    Made.new.a
    Foreign.new.anything
    def unknown(value) = value.anything
    begin
      kettle.tried
    rescue NoMethodError
      nil
    end
  UNDEFINED
    class Cup
      attr_reader :size
      def initialize(size) = @size = size
      def pour(amount, slowly = false, hot: true) = 1
      def fill(with:) = 1
      def any(*, **) = 1
      def label(options) = 1
    end
    class Plain; end
    cup = Cup.new(1)
    Cup.new # expect
    Plain.new(1) # expect
    cup.size(1) # expect
    cup.pour # expect
    cup.pour(1, 2, 3) # expect
    cup.pour(1, cold: true) # expect
    cup.fill # expect
    cup.pour(1, true, hot: false)
    cup.pour(*ARGV)
    cup.fill(**ENV.to_h)
    cup.any(1, a: 2)
    cup.label(a: 1)
    def unknown(value) = value.pour
  WRONG
    it("#{cop.cop_name} reports what is marked") { expect(lines_reported(cop, source)).to eq lines_marked(source) }
  end

  it "are silent only in the file that gives every object an unknown module" do
    write("script.rb", "include Elsewhere\nKettle.new.lent\n")
    write("kettle.rb", "class Kettle; end\nKettle.new.boyl\n")

    expect(ril("check", "--only", "UndefinedMethod").out.scan(/^\w+\.rb:\d/)).to eq ["kettle.rb:2"]
  end

  it "take a mere namespace for a part of a library from elsewhere" do
    source = "require 'rake'\nmodule Rake\n  class Mine; end\nend\nRake.application\nRake::Mine.new.none # expect\n"

    expect(lines_reported(RIL::Cops::UndefinedMethod, source)).to eq lines_marked(source)
  end

  it "know a method that is defined again through an alias of its class" do
    source = <<~RUBY
      class Kettle
        def boil = :hot
      end
      Pot = Kettle
      class Pot
        def boil(minutes) = minutes
      end
      Kettle.new.boil(3)
      Kettle.new.boil(3, 4) # expect
    RUBY

    expect(lines_reported(RIL::Cops::WrongArguments, source)).to eq lines_marked(source)
  end

  it "are off until they are asked for, and then see the whole project" do
    write("lib/kettle.rb", "class Kettle\n  def boil = 1\nend\n")
    write("lib/extra.rb", "class Kettle\n  def descale = 1\nend\n")
    write("main.rb", "Kettle.new.descale\nKettle.new.boyl\nKettle.new.boil(1)\n")

    expect(ril("check").status).to eq 0
    expect(ril("check", "main.rb", "--only", "RIL/UndefinedMethod").out.scan(/^main.*/))
      .to eq ["main.rb:2:12: W: RIL/UndefinedMethod: Undefined method `boyl` for Kettle. Did you mean `boil`?"]
    write(".ril.yml", "RIL/WrongArguments:\n  Enabled: true\n")
    expect(ril("check").out).to include "main.rb:3:12: W: RIL/WrongArguments: Wrong arguments for `boil` of Kettle " \
                                        "(given 1, expected 0)."
  end

  it "sees an edit of another file when it checks the same program again" do
    kettle = write("kettle.rb", "class Kettle\nend\n")
    program = RIL.parse_file(write("main.rb", "Kettle.new.boil\n"))
    project = RIL::Project.new([folder])
    count_offenses = -> { RIL::Cops::UndefinedMethod.new.investigate(program) { project }.size }

    expect { project.update(kettle, "class Kettle\n  def boil = 1\nend\n") }.to change(&count_offenses).from(1).to(0)
  end
end
