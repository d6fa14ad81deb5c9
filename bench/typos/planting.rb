# frozen_string_literal: true

require "ril"
require "set"

module Bench
  # Picks calls of a program at random, and a typo for each. The current folder must be the program's.
  class Planting
    # Three or more letters, not an operator.
    METHOD_NAME = /\A(?=(?:[\d_]*[a-z]){3})\w+[?!]?\z/i

    # +right+ is the name as it is written at the +location+, and +wrong+ is what takes its place.
    Typo = Struct.new(:location, :right, :wrong) do
      def path = location.path

      def line = location.line

      def planted_in(source)
        bytes = source.b
        bytes[location.byte_range] = wrong
        bytes.force_encoding(source.encoding)
      end

      def to_s = "#{path}:#{line} #{right} as #{wrong}"
    end

    def initialize(paths, seed:)
      @sources = paths.to_h { |path| [path, File.read(path, encoding: "UTF-8")] }
      # A typo that is no word of the program cannot be a name that it defines or calls.
      @words = @sources.values.flat_map { |source| source.scan(/\w+/) }.to_set
      @random = Random.new(seed)
    end

    # At most one on a line.
    def typos(count)
      by_line = {}
      named_calls.shuffle(random: @random).each do |location, name|
        break if by_line.size == count

        line = [location.path, location.line]
        by_line[line] ||= typo_at(location, name)
        by_line.compact!
      end
      by_line.values
    end

    private

    # The location and the written name of each call, in the order of the source.
    def named_calls
      @sources.flat_map do |path, source|
        found = written_calls(path, source).select { |_, name| name.match?(METHOD_NAME) }
        found.sort_by { |location, _| location.byte_range.begin }
      end
    end

    # Lowering adds calls that nobody wrote, such as the `each` of `for`, and gives `a.b += 1` two for one name.
    def written_calls(path, source)
      calls = RIL.parse(source, path:).root.descendants.grep(RIL::Call)
      written = calls.filter_map do |call|
        name = call.name.name.delete_suffix("=")
        [call.name_location, name] if source.byteslice(call.name_location.byte_range) == name
      end
      written.uniq { |location, _| location.byte_range }
    end

    # Each kind of slip is as likely as the others. Nil if none makes a typo.
    def typo_at(location, name)
      slips = [doubled(name), dropped(name), swapped(name)].shuffle(random: @random)
      spellings = slips.flat_map { |kind| kind.shuffle(random: @random) }
      fresh = spellings.reject { |spelling| @words.include?(spelling[/\w+/]) }
      fresh.map { |spelling| Typo.new(location, name, spelling) }.find { |typo| still_a_call?(typo) }
    end

    def doubled(name) = letters(name).map { |index| name[..index] + name[index..] }

    def dropped(name) = letters(name).map { |index| name[...index] + name[(index + 1)..] }

    def swapped(name)
      firsts = letters(name).select { |index| letters(name).include?(index + 1) }
      firsts.map { |index| name[...index] + name[index, 2].reverse + name[(index + 2)..] }
    end

    # The positions of the letters.
    def letters(name) = (0...name.size).select { |index| name[index].match?(/[a-z]/i) }

    def still_a_call?(typo)
      written_calls(typo.path, typo.planted_in(@sources[typo.path])).any? { |_, name| name == typo.wrong }
    rescue RIL::SyntaxError
      false
    end
  end
end
