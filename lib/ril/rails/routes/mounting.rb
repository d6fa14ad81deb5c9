# frozen_string_literal: true

require_relative "../arguments"
require_relative "endpoint"

module RIL
  module Internal
    module Rails
      class Routes
        # Adds what +mount+ declares: a route, and for an engine the proxy for its helpers.
        class Mounting
          def initialize(table, inflector)
            @table = table
            @inflector = inflector
          end

          def add(call, options, nesting)
            constant = mounted_constant(call)
            names = options.key?(:as) ? [options[:as]] : default_names(constant)
            names.each do |own|
              name = Endpoint.new("/", { as: own }, nesting).name
              @table.add(name, chosen: true, node: call)
              @table.mounted << Mount.new(name:, node: call).freeze if name.is_a?(String) && engine?(constant)
            end
          end

          private

          def mounted_constant(call)
            arguments = Arguments.new(call)
            application = arguments.positional.first || arguments.pairs.map(&:first).grep_v(Literal).first
            Text.utf8(application.source).delete_prefix("::") if application.is_a?(Constant)
          end

          def engine?(constant) = constant&.end_with?("Engine")

          # Blog::Engine is "blog" if it isolates its namespace and "blog_engine" if not. Only its own source tells
          # which.
          def default_names(constant)
            return [nil] unless constant

            spellings = [constant.delete_suffix("::Engine"), constant].uniq
            spellings.map { |spelling| @inflector.underscore(spelling).tr("/", "_") }
          end
        end
      end
    end
  end
end
