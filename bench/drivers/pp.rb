# frozen_string_literal: true

require "pp" # rubocop:disable Lint/RedundantRequireStatement

cup = Struct.new(:kind, :ounces).new("green", 1..2)
list = [cup, { tea: Object.new }, "a\nb", /a/.match("a")]
PP.pp(list << list, +"", 20)
PP.singleline_pp(list, +"")
