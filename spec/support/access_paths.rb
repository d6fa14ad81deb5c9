# frozen_string_literal: true

require "set"

# Writes the expressions that read what a nested collection holds.
module AccessPaths
  # A collection may hold itself.
  MAX_DEPTH = 3

  # Pairs of an expression and its value, for +value+, which +path+ reads, and for all that is in it.
  def self.within(value, path, depth = MAX_DEPTH)
    inner = depth.zero? ? [] : parts(value).flat_map { |access, part| within(part, path + access, depth - 1) }
    [[path, value], *inner]
  end

  def self.parts(value)
    case value
    when Array then value.each_with_index.map { |element, index| ["[#{index}]", element] }
    when Hash then [[".keys", value.keys], [".values", value.values], ["[:key]", value.fetch(:key, value.default)]]
    when Set, Enumerator then [[".to_a", value.to_a]]
    else []
    end
  end

  private_class_method :parts
end
