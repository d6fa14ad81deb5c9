# frozen_string_literal: true

require "parser/ruby31"
require_relative "timing"

# A visitor that counts calls by name, on RIL and on the parser gem's tree. Both include parsing.
module Bench
  # Counts on RIL.
  class Calls < RIL::Visitor
    def counts = @counts ||= Hash.new(0)

    def visit_call(node)
      counts[node.name] += 1
      super
    end
  end

  # Counts on the parser gem's tree.
  class Sends < Parser::AST::Processor
    def counts = @counts ||= Hash.new(0)

    def on_send(node)
      counts[node.children[1]] += 1
      super
    end
    alias on_csend on_send
  end

  # The default builder refuses strings that are not valid UTF-8.
  class Builder < Parser::Builders::Default
    def string_value(token) = value(token)
  end

  def self.visitor
    puts "Visiting every call, parsing included"
    ours = seconds { count_calls }
    theirs = seconds(runs: 1) { count_sends }
    row("RIL::Visitor", ours)
    row("Parser::AST::Processor", theirs)
    ratio(theirs / ours, 10)
  end

  def self.count_calls
    RIL.parse_files(STANDARD_LIBRARY).each_with_object(Calls.new) { |program, calls| calls.visit(program) }
  end

  def self.count_sends = STANDARD_LIBRARY.each_with_object(Sends.new) { |path, sends| sends.process(tree_of(path)) }

  def self.tree_of(path) = Parser::Ruby31.new(Builder.new).parse(Parser::Source::Buffer.new(path).read)
end
