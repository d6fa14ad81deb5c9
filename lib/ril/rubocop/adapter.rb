# frozen_string_literal: true

require_relative "../checking/cop_description"
require_relative "../checking/directives"
require_relative "workspace"

module RIL
  module Internal
    # A RuboCop cop that reports what one RIL cop finds. They are not under RuboCop::Cop, where a module named RIL would
    # hide ours from other cops.
    class RuboCopAdapter < ::RuboCop::Cop::Base
      extend ::RuboCop::Cop::AutoCorrector
      exclude_from_registry

      # Custom cops may be loaded after ril/rubocop.
      module Registration
        def inherited(cop)
          super
          RuboCopAdapter.adapt(cop) if cop.name
        end
      end

      # Prepended to RuboCop::Runner. Handlers are checked before it forks, so that its workers do not each warn.
      module EarlyWarnings
        def run(...)
          Cop.all.each { |cop| CopHandlers.check(cop) }
          super
        end
      end

      class << self
        attr_accessor :ril_cop

        def install
          Cops.name
          Cop.all.each { adapt(_1) }
          Cop.extend(Registration)
          ::RuboCop::Runner.prepend(EarlyWarnings)
          workspace.settings.requires.each { require _1 }
        end

        def workspace = @workspace ||= RuboCopWorkspace.new

        def adapt(cop)
          adapter = adapters[cop.cop_name] ||= const_set(cop.cop_name.delete_prefix("RIL/"), Class.new(self))
          adapter.ril_cop = cop
        end

        # Nil for the name of a cop that is not ours.
        def named(cop_name) = adapters[cop_name]

        def badge = ::RuboCop::Cop::Badge.new(["RIL", name.to_s.split("::").last])

        def description = @description ||= CopDescription.of(ril_cop).summary

        # Whether the offenses of a file may depend on other files. RuboCop must know that before the cop runs, so a cop
        # is taken to ask the project if that word is anywhere in its code. A native check has only its one file.
        def asks_project?
          return @asks_project unless @asks_project.nil?

          native = ril_cop.name.start_with?("RIL::Cops::") && ril_cop < NativeCheck
          @asks_project = !native && source_files.any? { |path| may_name_project?(path) }
        end

        private

        def adapters = @adapters ||= {}

        def may_name_project?(path) = !File.file?(path) || File.binread(path).match?(/project/i)

        def source_files
          methods = (ril_cop.ancestors - Cop.ancestors).flat_map do |owner|
            names = owner.instance_methods(false) + owner.private_instance_methods(false)
            names.map { |name| owner.instance_method(name) }
          end
          methods.filter_map { |method| method.source_location&.first }.uniq
        end
      end

      def on_new_investigation
        bridge = RuboCopBridge.of(processed_source)
        program = bridge.program or return

        offenses = offenses_of(program)
        # RuboCop reads the directives that name our cops, and needs to see the offenses that they cover.
        offenses = Directives.new(program, tools: %w[ril]).reject(offenses) unless @options[:ignore_disable_comments]
        offenses.each { report(_1, bridge) }
      end

      def relevant_file?(path)
        settings = workspace.settings
        return false if settings.options_of(ril_cop)["Enabled"] == false

        super && settings.applies?(ril_cop, path) && !settings.excluded?(path)
      end

      # RuboCop keeps the offenses of a file until the file, its own settings or this changes.
      def external_dependency_checksum
        checksums = [workspace.settings_checksum]
        checksums << workspace.project_checksum(@options) if self.class.asks_project?
        checksums.join
      end

      private

      def ril_cop = self.class.ril_cop

      def workspace = RuboCopAdapter.workspace

      def offenses_of(program)
        return file_offenses(program) unless CopHandlers.on_project?(ril_cop)

        project = workspace.project(@options, program.path)
        Store.of(project).sync(program)
        file_offenses(program) +
          workspace.project_check.offenses(ril_cop, ril_options, project, program) { investigation }
      end

      def file_offenses(program)
        investigation.investigate(workspace.share(program)) { workspace.project(@options, program.path) }
      end

      def ril_options = workspace.settings.options_of(ril_cop).merge(cop_config.except("Enabled", "Description"))

      def investigation = ril_options.then { |options| options.empty? ? ril_cop.new : ril_cop.new(options) }

      def report(offense, bridge)
        add_offense(bridge.range(offense.location), message: offense.message, severity: offense.severity) do |corrector|
          offense.edits.each { |bytes, text| corrector.replace(bridge.range_of_bytes(bytes), Text.utf8(text)) }
        end
      end
    end
  end
end
