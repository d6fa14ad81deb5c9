# frozen_string_literal: true

require_relative "../arguments"
require_relative "../unroller"

module RIL
  module Internal
    module Rails
      class Inflector
        # Reads what an initializer declares through <tt>ActiveSupport::Inflector.inflections</tt>.
        class Declarations
          REGEXP_OPTIONS = { "i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE, "x" => Regexp::EXTENDED }.freeze

          def self.read(program, rules)
            new(rules).read(program) if program.source.b.include?("inflections")
          end

          def initialize(rules)
            @rules = rules
            @unroller = Unroller.new { |step| follow(step) }
          end

          def read(program)
            bodies = [program.root, *program.root.descendants(ModuleDef, ClassDef)].map(&:body)
            bodies.each { |body| @unroller.run(body) }
          end

          private

          def follow(step)
            if step.receiver.equal?(@rules) || english?(step.call.receiver&.resolve)
              declare(step)
            elsif step.block
              @unroller.enter(step.block, english?(step.call) ? [@rules] : [])
            end
          end

          def english?(node)
            (node in Call(name: :inflections)) && (Literals.new.list(node.arguments) in [] | [:en])
          end

          def declare(step)
            case [step.name, *step.positional]
            in [:irregular, /./ => one, /./ => many] then @rules.irregular(one.to_s, many.to_s)
            in [:uncountable, *words] then @rules.uncountable(words.flatten.grep(/./).map(&:to_s))
            in [:acronym, /./ => word] then @rules.acronym(word.to_s)
            in [:plural | :singular, pattern, String => replacement] then declare_rule(step, pattern, replacement)
            in [:clear, *kinds] then @rules.clear(kinds.fetch(0, :all))
            else nil
            end
          end

          def declare_rule(step, pattern, replacement)
            pattern = regexp(Arguments.new(step.call).positional.first) unless pattern.is_a?(String)
            @rules.public_send(step.name, pattern, replacement) if pattern
          end

          def regexp(node)
            return unless node in RegexpLiteral(parts: [] | [Literal])

            options = node.options.to_s.each_char.sum { |letter| REGEXP_OPTIONS.fetch(letter, 0) }
            pattern = Regexp.new(Text.utf8(node.parts.first&.value), options)
            pattern if [Encoding::UTF_8, Encoding::US_ASCII].include?(pattern.encoding)
          rescue RegexpError
            nil
          end
        end
      end
    end
  end
end
