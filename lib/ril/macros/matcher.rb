# frozen_string_literal: true

module RIL
  module Internal
    # Knows what macros handle in each file of a project.
    class MacroMatcher
      # +node+ is a number within the program.
      Match = Struct.new(:rule, :node, :owner)
      ROOT = 0
      NONE = [].freeze

      def initialize(native)
        @native = native
        @matches = {}
      end

      def [](key) = @matches.fetch(key, NONE)

      # Gives whether other macros are loaded than before.
      def renew_rules
        return false if MacroRule.declared.equal?(@declared)

        @declared = MacroRule.declared
        @file_rules, @rules = MacroRule.all.partition(&:for_files?)
        @native_rules = @rules.map(&:native)
        @of_files = {}
        true
      end

      # These are all the files. Gives the keys of those in which macros handle something else than before.
      def match_all(keys) = renew(keys | @matches.keys, @native.macro_matches(@native_rules, nil))

      # The same for some files.
      def match(keys) = renew(keys, @native.macro_matches(@native_rules, keys))

      def in_draft(key, program) = of_file(key) + convert(@native.draft_matches(@native_rules, key, program))

      private

      def renew(keys, found)
        by_key = found.group_by(&:key)
        keys.reject do |key|
          before = self[key]
          now = of_file(key) + convert(by_key.fetch(key, NONE))
          now.empty? ? @matches.delete(key) : @matches[key] = now
          now == before
        end
      end

      def of_file(key) = @of_files[key] ||= @file_rules.select { _1.file?(key) }.map { |rule| Match.new(rule, ROOT) }

      # A macro runs once on a node, however many of its rules apply.
      def convert(found)
        matches = found.map { |match| Match.new(@rules[match.rule], match.node, match.owner) }
        matches.uniq { |match| [match.rule.macro, match.node] }
      end
    end
  end
end
