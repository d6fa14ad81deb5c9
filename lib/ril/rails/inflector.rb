# frozen_string_literal: true

require_relative "inflector/declarations"
require_relative "inflector/rules"

module RIL
  module Internal
    module Rails
      # Changes the number and the case of words as Rails does, with the rules that an application's initializers add.
      class Inflector
        # Where a word starts within a name in camel case: in "HTMLPage" before "Page", in "myPage" after "my".
        WORD_START = /(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/

        def initialize(programs = [])
          @rules = Rules.new
          programs.each { |program| Declarations.read(program, @rules) }
          @answers = Hash.new { |answers, question| answers[question] = {} }
        end

        def pluralize(word) = remember(:pluralize, word) { |text| rules.pluralize(text) }

        def singularize(word) = remember(:singularize, word) { |text| rules.singularize(text) }

        # "admin/line_item" gives "Admin::LineItem".
        def camelize(path)
          remember(:camelize, path) do |text|
            text.gsub(%r{\A[a-z\d]+|[_/][a-zA-Z\d]*}) do |part|
              word = part.delete("_/")
              capitalized = rules.acronyms.fetch(word) { word.capitalize }
              part.start_with?("/") ? "::#{capitalized}" : capitalized
            end
          end
        end

        # "Admin::LineItem" gives "admin/line_item".
        def underscore(name)
          remember(:underscore, name) do |text|
            next text unless text.match?(/[A-Z-]|::/)

            lower_acronyms(text.gsub("::", "/")).gsub(WORD_START, "_").tr("-", "_").downcase
          end
        end

        # "shop.line_items" gives "LineItem".
        def classify(table) = remember(:classify, table) { |text| camelize(singularize(text.rpartition(".").last)) }

        def tableize(name) = pluralize(underscore(name))

        def demodulize(name) = remember(:demodulize, name) { |text| text.rpartition("::").last }

        def ==(other) = other.is_a?(Inflector) && rules.to_a == other.rules.to_a
        alias eql? ==

        def hash = rules.to_a.hash

        protected

        attr_reader :rules

        private

        def remember(question, word) = @answers[question][word] ||= -yield(Text.utf8(word))

        def lower_acronyms(text)
          return text if rules.acronyms.empty?

          @acronym ||= Regexp.union(rules.acronyms.values.sort_by { |acronym| -acronym.size })
          @acronym_as_word ||= /(?:\b|(?<=[a-zA-Z\d]))#{@acronym}(?![a-z])/
          text.gsub(@acronym_as_word) do |acronym|
            follows_word = Regexp.last_match.pre_match.match?(/[a-zA-Z\d]\z/)
            follows_word ? "_#{acronym.downcase}" : acronym.downcase
          end
        end
      end
    end
  end
end
