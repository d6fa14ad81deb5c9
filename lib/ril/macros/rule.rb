# frozen_string_literal: true

module RIL
  module Internal
    # One thing that a macro handles. +handler+ is the method that is called. +patterns+ are names of calls, or for
    # +expand_program+ patterns of paths.
    class MacroRule
      GLOB = File::FNM_PATHNAME | File::FNM_EXTGLOB | File::FNM_DOTMATCH

      @declared = [].freeze

      class << self
        # It is another Array after each addition.
        attr_reader :declared

        def add(macro, handler, patterns, within)
          @declared = [*@declared, new(macro, handler, patterns.map(&:to_s), within&.to_s&.delete_prefix("::"))].freeze
          nil
        end

        # Those of the macros that have names, in the order of those.
        def all = Macro.all.flat_map { |macro| declared.select { |rule| rule.macro == macro } }
      end

      attr_reader :macro, :handler

      def initialize(macro, handler, patterns, within)
        @macro = macro
        @handler = handler
        @patterns = patterns
        @within = within
      end

      def for_files? = handler == :expand_program

      def file?(key) = @patterns.any? { |pattern| File.fnmatch?("**/#{pattern}", key.delete_prefix("/"), GLOB) }

      def native = Native::MacroRule.new(@patterns, @within)
    end
  end
end
