# frozen_string_literal: true

require_relative "bodies"
require_relative "lineage"
require_relative "proc_methods"
require_relative "tracer"

module RIL
  module Internal
    class Recording
      # Records the classes that methods are given and return.
      class Tracing < Recording
        VARIABLE = "RIL_TRACE"
        OUTPUT = Config::CONTRACTS_FILE

        def self.stored(path) = StoredFile.contracts(path)

        def rewriters = [Tracer::Preparation.new, Tracer.new(self)]

        def forked = Native.trace_forked

        # The number by which rewritten code names a definition.
        def site(name, (path, line, column), digest, parameters, dynamic:, asks_for_block:)
          file, (gem, version) = (@origins ||= {})[path] ||= origin(path)
          Native.trace_site(Native::TraceSite.new(Text.utf8(name), file, line, column, digest, gem, version, dynamic,
                                                  parameters, asks_for_block))
        end

        private

        def text_with(old)
          contracts = old || Native::Contracts.new
          Native.trace_update(contracts)
          Lineage.add_to(contracts)
          contracts.write
        end

        def origin(path) = [relative(path), gem_of(File.realpath(path).b).map { _1 && Text.utf8(_1) }]

        def gem_of(path)
          specs = defined?(Gem) ? Gem.loaded_specs.values : []
          own = specs.select { path.start_with?(File.join(_1.full_gem_path, "").b) }.max_by { _1.full_gem_path.size }
          own ? [own.name, own.version.to_s] : path.match(%r{/gems/([^/]+?)-(\d[^/-]*)[^/]*/})&.captures || [nil, nil]
        end
      end
    end
  end
end
