# frozen_string_literal: true

require_relative "../../examples/unclosed_file"

# With both of the calls that the example takes to open a file, so that it finds the same.
UnclosedFile::RESTRICT_ON_CALL = %i[open new].freeze
