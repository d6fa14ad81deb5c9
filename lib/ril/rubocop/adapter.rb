# frozen_string_literal: true

require_relative "../directives"

module RIL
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

    class << self
      attr_accessor :ril_cop

      def install
        Cops.name
        Cop.all.each { adapt(_1) }
        Cop.extend(Registration)
        settings.requires.each { require _1 }
      end

      def settings = @settings ||= Config.nearest(".")

      def project
        @project ||= Project.const_get(:Layout).around(["."], profile: settings.profile, contracts: settings.contracts)
      end

      def adapt(cop)
        name = cop.cop_name.delete_prefix("RIL/")
        (const_defined?(name, false) ? const_get(name) : const_set(name, Class.new(self))).ril_cop = cop
      end

      def badge = ::RuboCop::Cop::Badge.new(["RIL", name.to_s.split("::").last])
    end

    def on_new_investigation
      bridge = RuboCopBridge.of(processed_source)
      return unless bridge.program && RuboCopAdapter.settings.options_of(self.class.ril_cop).fetch("Enabled", true)

      # RuboCop reads its own directives, and needs to see the offenses that they cover.
      directives = Directives.new(bridge.program, tools: %w[ril])
      offenses = investigation.investigate(bridge.program) { RuboCopAdapter.project }
      directives.reject(offenses).each { report(_1, bridge) }
    end

    private

    def investigation
      cop = self.class.ril_cop
      options = RuboCopAdapter.settings.options_of(cop).merge(cop_config.except("Enabled"))
      options.empty? ? cop.new : cop.new(options)
    end

    def report(offense, bridge)
      add_offense(bridge.range(offense.location), message: offense.message, severity: offense.severity) do |corrector|
        offense.edits.each { |bytes, text| corrector.replace(bridge.range_of_bytes(bytes), Text.utf8(text)) }
      end
    end
  end
  private_constant :RuboCopAdapter
end
