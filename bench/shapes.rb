# frozen_string_literal: true

require_relative "timing"

# Code of hard shapes at half and at full size, through all that the commands do with a file.
module Bench
  # Each gives the body of a method with the parameter `a`.
  module Shapes
    SIZES = { statements: 20_000, ensures_in_bodies: 30, ensures_in_ensures: 30, loops: 30, blocks: 30,
              literal_of_entries: 100_000, literal_of_calls: 100_000 }.freeze

    class << self
      # With a tenth as many locals.
      def statements(size)
        locals = size / 10
        Array.new(size) do |index|
          "v#{index % locals} = #{index < locals ? "f" : "v#{index * 7 % locals}.g"}#{" if a" if index % 9 == 8}"
        end.join("\n")
      end

      def ensures_in_bodies(size) = nest(size) { |inner| "begin\n#{inner}\nreturn x if a\nensure\nx = x.g\nend" }

      def ensures_in_ensures(size) = nest(size) { |inner| "begin\nreturn f if a\nensure\n#{inner}\nend" }

      def loops(size) = nest(size) { |inner, own| "#{own} = x\nwhile #{own}\n#{inner}\n#{own} = x\nend" }

      def blocks(size) = nest(size) { |inner, own| "x.each do |#{own}|\n#{inner}\nx = #{own}\nend" }

      def literal_of_entries(size) = "{ #{Array.new(size) { "k#{_1}: [#{_1}, a]" }.join(",\n")} }"

      def literal_of_calls(size) = "[#{Array.new(size) { "f(#{_1})" }.join(",\n")}]"

      def nest(size) = "x = a\n#{(1..size).reduce("x = x.f") { |inner, depth| yield inner, "v#{depth}" }}"
    end
  end

  def self.shapes
    puts "Hard shapes, and how much longer they take than at half the size"
    growths = Shapes::SIZES.map do |name, size|
      sources = [size / 2, size].map { "def m(a)\n#{Shapes.public_send(name, _1)}\nend\nm(1)" }
      half, full = sources.map { |source| seconds(runs: size > 100 ? 1 : 5) { digest(source) } }
      row("#{name.to_s.tr("_", " ")}, #{size}: #{(full / half).round(1)} times", full)
      full / half
    end
    verdict("cubic growth at most", growths.max <= 8)
  end

  def self.digest(source)
    program = RIL.parse(source).tap(&:to_ruby)
    Internal::Native.clean?(program, native_checks)
    method = program.scopes.last
    %i[liveness nilness def_use].each { method.public_send(_1).before(method.body.last) }
    RIL::Project.new([]).tap { _1.update("shape.rb", source) }.type_at("shape.rb", 1, 4)
  end
end
