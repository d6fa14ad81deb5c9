# frozen_string_literal: true

require_relative "literals"
require_relative "shared_options"

module RIL
  module Internal
    module Rails
      # The arguments of a call, as far as the source spells them out.
      class Arguments
        UNKNOWN = Literals::UNKNOWN

        # The plain data that a node spells. UNKNOWN stands for each part that is computed.
        def self.data(node) = Literals.new.read(node)

        # The nodes before the options. A splat stays one node.
        attr_reader :positional

        # The node of each option whose key is a symbol. Those that +with_options+ adds are among them.
        attr_reader :options

        # The key and value nodes of all options, whatever their keys. A double splat that is computed has no value.
        attr_reader :pairs

        def initialize(call)
          @positional = call.arguments.map { |argument| Literals.resolve(argument) }
          has_options = (@positional.last in Keywords | HashLiteral)
          @pairs = has_options ? Literals.pairs(@positional.pop) : []
          @shared = SharedOptions.source_of(call)&.then { |source| Arguments.new(source) }
          @options = @shared ? @shared.options.dup : {}
          @pairs.each do |key, value|
            @options[key.value] = value if key in Literal(value: Symbol)
          end
        end

        # The symbol and string literals among the positional arguments, also those in literal arrays.
        def names = flattened.select { |node| node in Literal(value: Symbol | String) }

        def option(key) = option?(key) ? Arguments.data(options[key]) : nil

        def option?(key) = options.key?(key)

        # Whether no name and no key of an option is hidden. The value of an option may still be computed.
        def complete?
          return false if @shared && !@shared.complete?

          flattened.none? { |node| may_hide_name?(node) } && pairs.all? { |key, _value| key.is_a?(Literal) }
        end

        private

        def flattened = @flattened ||= Literals.flatten(positional)

        def may_hide_name?(node)
          return false if node in Literal | Lambda | HashLiteral | RegexpLiteral | RangeLiteral

          !(node in Call(receiver: nil, name: :lambda | :proc) | Call(name: :new, block: Block))
        end
      end
    end
  end
end
