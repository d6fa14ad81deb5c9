# frozen_string_literal: true

require "racc/grammarfileparser"
require "racc/logfilegenerator"
require "racc/parserfilegenerator"

grammar = Racc::GrammarFileParser.new.parse(<<~GRAMMAR, "sum.y")
  class Sum
    prechigh
      left '*'
      left '+'
    preclow
  rule
    sum: sum '+' sum { result += val[2] } | sum '*' sum | '(' sum ')' | NUMBER
  end
  ---- inner
  def next_token = nil
GRAMMAR
states = Racc::States.new(grammar.grammar)
states.nfa
states.dfa
puts Racc::ParserFileGenerator.new(states, grammar.params.dup).generate_parser
Racc::LogFileGenerator.new(states).output($stdout)
