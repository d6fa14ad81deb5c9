# frozen_string_literal: true

module RIL
  VERSION = "0.1.0"
end
