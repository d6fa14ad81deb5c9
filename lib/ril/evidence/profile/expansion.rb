# frozen_string_literal: true

require_relative "dynamic_calls"
require_relative "evaluated_code"

module RIL
  module Internal
    # Rewrites each dynamic call into a choice among what was seen there. The last branch is the call itself. The tests
    # are calls on literals, so they run none of the program's code.
    class Expansion < Rewriter
      PLAIN_NAME = /\A[[:alpha:]_][[:word:]]*[?!]?\z/
      # These mean something else when they are spelled out.
      REFLECTIVE = %w[binding block_given? eval lambda local_variables].freeze
      PREFIXES = { Splat => "*", DoubleSplat => "**", BlockPass => "&" }.freeze
      # The method is Ruby's own, and the receiver is the class around the call.
      ORIGINAL = "::Kernel === %{self} && [::BasicObject, ::Kernel, ::Kernel.singleton_class, ::Module]" \
                 ".include?(::Kernel.instance_method(:method).bind_call(%{self}, %{word}).owner)"
      LEXICAL = "::Module.nesting.first.equal?(%{self})"
      LISTS = "::Kernel.instance_method(:%s).bind_call(%%{self}).include?(%%{name})"

      # By the line, the column and the call.
      def initialize(sites)
        super()
        @sites = sites
      end

      def visit_call(node)
        super
        kind = DynamicCalls.kind_of(node)
        branches = kind ? seen_at(node).filter_map { branch(node, kind, _1) } : [missing_branch(node)].compact
        return node if branches.empty?

        holes = branches.each_with_index.flat_map { |(test, code), at| [[:"t#{at}", test], [:"c#{at}", code]] }.to_h
        reparse("if #{branches.each_index.map { "%{t#{_1}} then %{c#{_1}}" }.join(" elsif ")} else %{call} end",
                call: node, **holes)
      end

      private

      def seen_at(call) = @sites.fetch(DynamicCalls.place_of(call), [])

      def branch(call, kind, values)
        seen, given = compared(call, kind, values)
        return unless given

        evaluated = EvaluatedCode.new(call, values.first) if kind == :code
        code = evaluated ? inlined(call, evaluated) : code_for(call, kind, values)
        return unless code

        [reparse("%{seen}.eql?(%{given})#{conditions(evaluated) if evaluated}", seen:, given:, **subject(call)), code]
      end

      def conditions(evaluated) = " && #{ORIGINAL}#{" && #{LEXICAL}" if evaluated.lexical?}"

      def inlined(call, evaluated) = evaluated.template&.then { |template| reparse(template, self: call.receiver) }

      def subject(call) = { self: call.receiver || reparse("self"), word: call.name }

      # Nil where the source spells the names already, or a splat hides them.
      def compared(call, kind, values)
        case DynamicCalls.names_of(call, kind)
        in [Splat(value:)] then [values, value] if kind == :attributes
        in names if kind != :code && names.all?(Literal) then nil
        in [only] then [values.first, only]
        in names then [values, names]
        end
      end

      def code_for(call, kind, values)
        return message(call, values.first) if kind == :message

        similar(call, call.name, [*values, *(call.arguments.drop(1) unless kind == :attributes)])
      end

      # +send+ may be a method of the program's own, and it reaches private methods. Ruby's own is plain to inference.
      def message(call, name)
        sent = similar(call, call.name, [name, *call.arguments.drop(1)])
        return sent if !sent || !name.match?(PLAIN_NAME) || REFLECTIVE.include?(name.to_s) || !plain?(call)

        direct = similar(call, name.to_sym, call.arguments.drop(1), subject(call)[:self])
        reparse("if #{ORIGINAL} && #{format(LISTS, :public_methods)} then %{direct} else %{sent} end",
                name: name.to_sym, sent:, direct:, **subject(call))
      end

      # A block would be copied once more, and +send+ treats keywords at the end of a splat in its own way.
      def plain?(call) = !call.block.is_a?(Block) && !call.arguments.last.is_a?(Splat)

      def refined?(program) = program.root.descendants(Call).any? { _1.name == :using }

      def missing_branch(call)
        answered = @sites.fetch([call.name_location.line, nil, "method_missing answered"], [])
        return if call.form != :plain || !answered.include?([call.name]) || refined?(call.program)

        code = similar(call, :__send__, [:method_missing, call.name, *call.arguments]) or return
        tests = %i[methods private_methods].map { format(LISTS, _1) }.join(" || ")
        [reparse("(#{tests}) ? false : true", name: call.name, **subject(call)), code]
      end

      # A call with the same receiver and block. Nil if one of its parts cannot be written twice.
      def similar(call, name, arguments, receiver = call.receiver)
        holes = { receiver: }
        parts = catch(:unwritable) { [*arguments, *(call.block if call.block in BlockPass)].map { spell(_1, holes) } }
        block = call.block.is_a?(Block) ? EvaluatedCode.copy_of(call.block) : ["", ""]
        return unless parts && block

        reparse("#{block[0]}#{"%{receiver}." if receiver}#{name}(#{parts.join(", ")}) #{block[1]}", **holes)
      end

      def spell(part, holes)
        case part
        when Keywords then part.entries.map { spell(_1, holes) }.join(", ")
        when Pair then "#{spell(part.key, holes)} => #{spell(part.value, holes)}"
        when Splat, DoubleSplat, BlockPass then "#{PREFIXES[part.class]}#{spell(part.value, holes)}"
        when String, Symbol, DynamicCalls.method(:readable?) then "%{#{:"a#{holes.size}".tap { holes[_1] = part }}}"
        else throw :unwritable
        end
      end
    end
  end
end
