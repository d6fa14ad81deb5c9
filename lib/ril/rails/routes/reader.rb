# frozen_string_literal: true

require_relative "../unroller"
require_relative "declarations"
require_relative "foreign_calls"
require_relative "mounting"
require_relative "nesting"
require_relative "resource"
require_relative "table"

module RIL
  module Internal
    module Rails
      class Routes
        # Follows the calls of a routes file, and keeps track of the blocks that each stands in.
        class Reader
          UNKNOWN = Literals::UNKNOWN

          # The parameter of a +with_options+ block: the router, with options that each call on it gets.
          Proxy = Struct.new(:options)

          HANDLERS = {
            match: %i[get post put patch delete options connect match], single: %i[root direct], mount: %i[mount],
            resources: %i[resources resource], level: %i[member collection new nested], scope: %i[scope],
            namespace: %i[namespace], setting: %i[controller shallow constraints defaults],
            with_options: %i[with_options], concern: %i[concern], concerns: %i[concerns], draw: %i[draw]
          }.flat_map { |handler, names| names.product([handler]) }.to_h.freeze

          # These describe a resource. Its other options make a scope around it.
          RESOURCE_OPTIONS = %i[as controller only except concerns].freeze

          def initialize(table, inflector, api_only:, engines:, &files)
            @table = table
            @inflector = inflector
            @api_only = api_only
            @engines = engines
            @files = files
            @nesting = Nesting.new(limits: {}, shared: {})
            @concerns = {}
            @unroller = Unroller.new(inflector) { |step| follow(step) }
          end

          def read(program)
            @unroller.run(program.root.body)
            loops_blindly = ForeignCalls.names_in_while_loops(program).intersect?(HANDLERS.keys)
            @table.incomplete! if @unroller.cut_short? || loops_blindly
          end

          private

          def follow(step)
            router = step.on_self? ? Proxy.new(@nesting.shared) : step.receiver
            handler = HANDLERS[step.name]
            return foreign(step) unless handler && router.is_a?(Proxy)

            @table.incomplete! if step.call.block.is_a?(BlockPass) && step.name != :direct
            send(handler, step, router.options.merge(step.options))
          end

          def foreign(step)
            return enter(step, @nesting) if ForeignCalls.application_routes?(step)

            @table.incomplete! if ForeignCalls.may_declare?(step)
            engine = ForeignCalls.engine_of(step)
            return enter(step, @nesting.with(folder: @engines[engine])) if @engines.key?(engine)

            enter_foreign(step) if ForeignCalls.may_wrap_routes?(step)
          end

          def enter_foreign(step)
            count = @table.routes.size
            @unroller.perhaps { enter(step, @nesting) }
            @table.incomplete! if @table.routes.size > count
          end

          def within(nesting)
            outer = @nesting
            @nesting = nesting
            yield
            @nesting = outer
          end

          def enter(step, nesting, arguments = [])
            within(nesting) { @unroller.enter(step.block, arguments) } if step.block
          end

          def declarations(step) = Declarations.new(@table, step.call, @nesting)

          def match(step, options) = declarations(step).match(step.positional, options)

          def single(step, options) = declarations(step).public_send(step.name, step.positional, options)

          def mount(step, options) = Mounting.new(@table, @inflector).add(step.call, options, @nesting)

          def level(step, _options) = enter(step, @nesting.on(step.name))

          def scope(step, options) = enter(step, @nesting.scope(spelled_out(options)))

          def namespace(step, options) = enter(step, @nesting.namespace(step.positional.first, spelled_out(options)))

          def setting(step, _options)
            settings = { controller: step.positional.first, shallow: true }
            enter(step, @nesting.with(**settings.slice(step.name)))
          end

          # A block without a parameter runs with the proxy as +self+.
          def with_options(step, options)
            options = options.merge(UNKNOWN => UNKNOWN) if step.positional.any?
            return enter(step, @nesting, [Proxy.new(options)]) if step.block&.parameters&.any?

            enter(step, @nesting.with(shared: options))
          end

          # Hidden options may hold a prefix or a module, so no name or controller below them can be trusted.
          def spelled_out(options) = options.key?(UNKNOWN) ? { as: UNKNOWN, module: UNKNOWN }.merge(options) : options

          def resources(step, options)
            options = spelled_out(options)
            outer = options[:shallow] ? @nesting.with(shallow: true) : @nesting
            outer = outer.outside_resource.scope(options.except(*RESOURCE_OPTIONS))
            step.positional.flatten.each do |name|
              resource = Resource.new(name, options, @inflector, singleton: step.name == :resource)
              within(outer.resources(resource)) { fill_resource(step, options) }
            end
          end

          def fill_resource(step, options)
            enter(step, @nesting)
            use_concerns([options[:concerns]].flatten.compact, {})
            only, except = @nesting.scope(options.slice(:only, :except)).limits.values_at(:only, :except)
            @table.incomplete! if [only, except].flatten.include?(UNKNOWN)
            declarations(step).standard(@nesting.resource.actions(only, except, api_only: @api_only))
          end

          def concern(step, _options) = @concerns[step.positional.first] = step

          def concerns(step, options) = use_concerns(step.positional.flatten, options)

          def use_concerns(names, options)
            names.each do |name|
              definition = @concerns[name]
              definition&.block ? enter(definition, @nesting.with(shared: {}), [options]) : @table.incomplete!
            end
          end

          def draw(step, _options)
            name = Words.text(step.positional.first)
            program = @files&.call(name) if name.is_a?(String)
            program ? within(@nesting.with(shared: {})) { read(program) } : @table.incomplete!
          end
        end
      end
    end
  end
end
