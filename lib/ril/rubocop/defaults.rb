# frozen_string_literal: true

module RIL
  module Internal
    # Prepended to RuboCop::Config. Where .rubocop.yml does not say whether one of our cops is enabled, .ril.yml and the
    # cop decide. RuboCop's own defaults cannot do that: it reads none for <tt>require:</tt>, and custom cops come
    # later.
    module RuboCopDefaults
      def for_cop(cop)
        name = cop.respond_to?(:cop_name) ? cop.cop_name : cop
        adapter = RuboCopAdapter.named(name) or return super

        written = self[name].to_h
        return super if written.key?("Enabled")

        { "Description" => adapter.description, "Enabled" => ril_enabled?(adapter.ril_cop), **written }
      end

      private

      def ril_enabled?(cop)
        department_enabled = self["RIL"].to_h.fetch("Enabled") { !for_all_cops["DisabledByDefault"] }
        return false unless department_enabled

        for_all_cops["EnabledByDefault"] || RuboCopAdapter.workspace.settings.enabled?(cop)
      end
    end
  end
end
