# frozen_string_literal: true

require "yaml"
require_relative "../flow/taint/rules"

module RIL
  module Internal
    # The sources, sinks and sanitizers of one cop, as the matchers of a Taint.
    class FlowModels
      FILE = File.join(__dir__, "flow_models.yml")
      SHARED = "All"

      def self.built_in = @built_in ||= YAML.safe_load_file(FILE, aliases: true)

      # "File.read write" stands for two methods of one owner.
      def self.names_in(text)
        first, *others = text.split
        [first, *others.map { |name| "#{first[/\A[\w:]*[#.]/]}#{name}" }]
      end

      def initialize(cop, options)
        @cop_name = cop.cop_name
        own = cop.ancestors.grep(Cop.singleton_class).filter_map { FlowModels.built_in[_1.cop_name] }
        @sections = [FlowModels.built_in.fetch(SHARED), *own, options]
      end

      # A name in capitals, such as ENV, is a constant and not a class.
      def sources = names("Sources").map { |name| name.match?(/\A[A-Z_]+\z/) ? name.to_sym : name }

      def sanitizers = names("Sanitizers")

      def harmless = @sections.filter_map { |section| section["Harmless"] }.last

      def sinks
        @sections.each_with_object({}) do |section, all|
          positions_in(section["Sinks"]).each do |text, position|
            matchers(text, "Sinks").each { |name| all[name] = [*all[name], position_of(position)] }
          end
        end
      end

      private

      def names(key) = @sections.flat_map { |section| Array(section[key]) }.flat_map { |text| matchers(text, key) }

      def matchers(text, key)
        if (text in String | Symbol) && !text.to_s.strip.empty?
          names = FlowModels.names_in(text.to_s)
          return names if names.all? { |name| TaintRules.well_spelled?(name) }
        end

        raise UsageError, "#{key} of #{@cop_name} takes names such as \"Report#run\", not #{text.inspect}"
      end

      def positions_in(sinks) = sinks.is_a?(Hash) ? sinks : Array(sinks).map { |sink| [sink, :arguments] }

      def position_of(position)
        case position
        when /\A(\d+)\.\.(\d+)?\z/ then Regexp.last_match(1).to_i..Regexp.last_match(2)&.to_i
        when String then position.to_sym
        when Array then position.map { |one| position_of(one) }
        when Hash then position.to_h { |key, inner| [key.to_s.to_sym, position_of(inner)] }
        else position
        end
      end
    end
  end
end
