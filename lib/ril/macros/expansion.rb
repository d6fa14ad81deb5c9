# frozen_string_literal: true

require_relative "../native/macro_records"
require_relative "site"

module RIL
  module Internal
    # What macros say of one file. What a macro has said before it fails is dropped.
    class MacroExpansion
      NATIVE_PARTS = Native::Expansion.members.drop(2).freeze
      PARTS = [*NATIVE_PARTS, :declarations, :folders].freeze

      attr_reader :key, :project, :errors

      def initialize(key, program, project, sources)
        @key = key
        @program = program
        @project = project
        @sources = sources
        @parts = PARTS.to_h { |part| [part, []] }
        @errors = []
        # For each insertion, the rule and the node that it was made for.
        @origins = []
      end

      def path = Text.utf8(key)

      def run(rule, node, owner)
        sizes = @parts.transform_values(&:size)
        if handled?(rule, node, MacroSite.new(self, node, owner))
          @parts[:understood] << node if node.is_a?(Call)
          @origins.fill([rule, node], @origins.size...count(:insertions))
        else
          sizes.each { |part, size| @parts[part].slice!(size..) }
        end
      end

      def add(part, item)
        @parts.fetch(part) << item
        nil
      end

      def count(part) = @parts.fetch(part).size

      def declarations = @parts[:declarations]

      def folders = @parts[:folders]

      def native = Native::Expansion.new(key, @program, *@parts.values_at(*NATIVE_PARTS))

      def refused(insertion, reason) = note_failure(*@origins.fetch(insertion) { [nil, @program.root] }, reason)

      def check_signature(text, shown)
        reason = @sources.signature_error(text) or return
        raise UsageError, "#{shown.inspect} is no valid RBS: #{reason}"
      end

      def place_of(subject)
        location = subject.is_a?(Node) ? subject.location : subject
        raise UsageError, "`at:` takes a node or a location, not #{subject.inspect}" unless location.is_a?(Location)

        other = @sources.key(location.path) unless location.path == @program.path
        Native::MacroPlace.new(other, location.byte_range.begin, location.byte_range.end)
      end

      private

      def handled?(rule, node, site)
        catch(site) do
          rule.macro.new(site).public_send(rule.handler, rule.for_files? ? @program : node)
          return true
        end
        false
      rescue StandardError, ScriptError, SystemExit, SystemStackError => e
        note_failure(rule, node, e.is_a?(UsageError) ? e.message : describe(e))
        false
      end

      def describe(error)
        "#{Text.utf8(error.message).lines.first&.chomp} (#{error.class} at #{error.backtrace&.first})"
      end

      def name_of(node)
        case node
        when Call then "`#{node.name}`"
        when Main then "this file"
        else "this class"
        end
      end

      def note_failure(rule, node, reason)
        text = "#{rule ? "the macro #{rule.macro}" : "a macro"} failed on #{name_of(node)}: #{Text.utf8(reason)}"
        errors << MacroError.new(@program.path, text, "#{node.location}: #{text}")
      end
    end
  end
end
