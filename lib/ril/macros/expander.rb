# frozen_string_literal: true

require "monitor"
require_relative "dependencies"
require_relative "expansion"
require_relative "forwardable"
require_relative "matcher"
require_relative "outcomes"
require_relative "sources"
require_relative "../rails"

module RIL
  module Internal
    # Keeps what macros say of a project in step with its edits. The work waits until the project is asked something.
    class Expander
      # What macros declare may bring other classes under a macro. That is followed this often.
      MAX_ROUNDS = 4

      def initialize(store, native)
        @store = store
        @native = native
        @sources = MacroSources.new(store, native)
        @project = Macro::Project.new(@sources)
        @matcher = MacroMatcher.new(native)
        @outcomes = MacroOutcomes.new(native)
        @edited = Set[]
        @stale = Set[]
        @monitor = Monitor.new
        outdate
      end

      # The block gives the files new texts or removes them, by which they lose what macros said of them.
      def editing(keys)
        @monitor.synchronize do
          keys.each { |key| @sources.note_edit(key) }
          @edited.merge(keys)
          @stale.merge(keys)
          outdate
          yield
        end
      end

      # From now on, the files also have the methods that the Evidence tells of.
      def observe(evidence)
        @monitor.synchronize do
          @evidence = evidence
          @stale.merge(evidence.keys)
          outdate
        end
      end

      # Something else than a file has changed.
      def outdate = @settled_rules = nil

      # Looks again at the files outside the project that macros have read. Gives whether that changes anything.
      def look_at_disk
        @monitor.synchronize { recheck(:disk).any?.tap { |is_changed| outdate if is_changed } }
      end

      def settle
        return if MacroRule.declared.equal?(@settled_rules)

        @monitor.synchronize do
          rules = MacroRule.declared
          to_the_end { expand_all } unless rules.equal?(@settled_rules)
          @settled_rules = rules
        end
      end

      def errors
        settle
        @outcomes.errors
      end

      # What macros would say if the file had this text.
      def of_draft(key, program)
        settle
        @monitor.synchronize { expansion_of(key, program, @matcher.in_draft(key, program)).native }
      end

      private

      # After an exception from outside, such as a timeout, it is not known what is left to do. So all is done again.
      def to_the_end
        start_over if @is_under_way
        @is_under_way = true
        yield
        @is_under_way = false
      end

      def start_over
        @sources.dependencies.clear
        @stale.merge(@store.keys + @outcomes.keys)
        @is_outdated = true
      end

      def expand_all
        @is_outdated = true if @matcher.renew_rules || @native.outdated?(false)
        MAX_ROUNDS.times do
          find_stale
          expand(@stale.to_a)
          @stale.clear
          break unless (@is_outdated = @native.outdated?(true))
        end
      end

      def find_stale
        @native.prepare if @is_outdated
        @stale.merge(@is_outdated ? @matcher.match_all(@store.keys) : @matcher.match(@edited.to_a))
        recheck(*(%i[classes disk] if @is_outdated), files: @edited.to_a)
        @edited.clear
      end

      def recheck(*kinds, files: [])
        dependencies = @sources.dependencies
        questions = kinds.empty? ? [] : dependencies.questions.select { |kind, *| kinds.include?(kind) }
        dependencies.recheck(files.map { |key| [:file, key] } + questions).tap { |keys| @stale.merge(keys) }
      end

      def expand(keys)
        files = keys.filter_map { |key| @native.file(key) if concerns?(key) }
        expansions = files.zip(@store.programs.of(files)).map do |file, program|
          @sources.dependencies.on_behalf_of(file.key) { expansion_of(file.key, program, @matcher[file.key]) }
        end
        @outcomes.replace(keys, expansions)
      end

      def concerns?(key) = @matcher[key].any? || @outcomes.key?(key) || @evidence&.key?(key)

      def expansion_of(key, program, matches)
        expansion = MacroExpansion.new(key, program, @project, @sources)
        matches.each { |match| expansion.run(match.rule, Native.node_at(program, match.node), match.owner) }
        @evidence&.expand(expansion, program.root)
        expansion
      end
    end
  end
end
