# frozen_string_literal: true

require_relative "english"

module RIL
  module Internal
    module Rails
      class Inflector
        # The rules of one application: English, and before it whatever was declared later.
        class Rules
          # Each acronym by its spelling in lower case.
          attr_reader :acronyms

          def initialize
            @plurals = English::TO_PLURAL.dup
            @singulars = English::TO_SINGULAR.dup
            @uncountables = English::UNCOUNTABLE.dup
            @acronyms = {}
            English::IRREGULAR.each { |one, many| irregular(one, many) }
          end

          def pluralize(word) = apply(@plurals, word)

          def singularize(word) = apply(@singulars, word)

          def plural(pattern, replacement) = add(@plurals, pattern, replacement)

          def singular(pattern, replacement) = add(@singulars, pattern, replacement)

          # The pair also holds at the end of longer words, so "woman" goes with "man".
          def irregular(one, many)
            @uncountables -= [one, many]
            [one, many].each do |form|
              @plurals.unshift(*respellings(form, many))
              @singulars.unshift(*respellings(form, one))
            end
          end

          def uncountable(words) = @uncountables |= words.map(&:downcase)

          def acronym(word) = @acronyms[word.downcase] = word

          def clear(kind)
            lists = { plurals: @plurals, singulars: @singulars, uncountables: @uncountables, acronyms: @acronyms }
            lists.each { |name, list| list.clear if [:all, name].include?(kind) }
          end

          def to_a = [@plurals, @singulars, @uncountables.sort, @acronyms]

          private

          def add(rules, pattern, replacement)
            @uncountables -= [pattern, replacement]
            rules.unshift([pattern, replacement])
          end

          # The first letter keeps its case.
          def respellings(from, to)
            rest = Regexp.escape(from[1..])
            %i[upcase downcase].map do |change|
              initial = Regexp.escape(from[0].public_send(change))
              [/#{initial}(?i:#{rest})\z/, to[0].public_send(change) + to[1..]]
            end
          end

          def apply(rules, word)
            return word if word.empty? || uncountable?(word)

            pattern, replacement = rules.find { |from, _to| word.index(from) }
            pattern ? word.sub(pattern, replacement) : word
          rescue IndexError, RuntimeError
            # The application's replacement names a group that its pattern lacks, or is malformed.
            word
          end

          # An underscore does not part words here, so "gold_fish" can be counted.
          def uncountable?(word)
            lower = word.downcase
            @uncountables.any? { |noun| lower.end_with?(noun) && !lower.delete_suffix(noun).match?(/[[:word:]]\z/) }
          end
        end
      end
    end
  end
end
