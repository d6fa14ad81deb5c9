# frozen_string_literal: true

module RIL
  # A comment, with its "#" and without its line end. A block from "=begin" to "=end" is one comment.
  class Comment
    attr_reader :text, :location

    def initialize(text, location)
      @text = text
      @location = location
    end

    def line = location.line

    def to_s = text

    def inspect = "#<RIL::Comment #{location} #{text.inspect}>"
  end
end
