# frozen_string_literal: true

module Fuzz
  # Makes inputs by damaging samples in a few places.
  class Mutator
    EDITS = %i[change_byte insert_oddity cut truncate borrow_line drop_line swap_word drop_word].freeze
    ODDITIES = ["\0", "\xFF", "é", "\uFEFF", "\r", "\n", "\t", " ", "~", "../", "**", "-1", "9" * 30, "nil", '""', "[]",
                "{}", "x", *%q(" ' ` ( ) [ { , ; . : * \\ $$ /* --).split].map(&:b).freeze
    WORD = /"[^"\n]*"|:?\w+|./mn
    MAX_EDITS = 6

    def initialize(samples, random)
      @samples = samples
      @random = random
      @lines = samples.flat_map(&:lines)
      @words = samples.flat_map { _1.scan(WORD) }.uniq + ODDITIES
    end

    def next_input = pick(1..MAX_EDITS).times.reduce(pick(@samples)) { |bytes, _| __send__(pick(EDITS), bytes) }

    private

    def pick(choices) = choices.to_a.sample(random: @random)

    def change_byte(bytes) = replace(bytes, 1, @random.bytes(1))

    def insert_oddity(bytes) = replace(bytes, 0, pick(ODDITIES))

    def cut(bytes) = replace(bytes, pick(1..20), "")

    def truncate(bytes) = replace(bytes, bytes.size, "")

    def borrow_line(bytes) = replace(bytes.lines, 0, [pick(@lines)]).join.b

    def drop_line(bytes) = replace(bytes.lines, 1, []).join.b

    def swap_word(bytes) = replace(bytes.scan(WORD), 1, [pick(@words)]).join.b

    def drop_word(bytes) = replace(bytes.scan(WORD), 1, []).join.b

    # At a random place in a string or an array.
    def replace(whole, length, part) = whole.dup.tap { _1[@random.rand(0..whole.size), length] = part }
  end
end
