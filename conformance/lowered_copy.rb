# frozen_string_literal: true

require "fileutils"
require "ril"

module Conformance
  # Copies a folder, and replaces each Ruby file in the copy with its printed RIL.
  module LoweredCopy
    # Gives the errors of the files that stayed as they were.
    def self.make(from, to, keep_lines: true, &rewrite)
      FileUtils.rm_rf(to)
      FileUtils.mkdir_p(File.dirname(to))
      system("cp", "-RL", from, to, err: File::NULL)
      errors = []
      Dir.glob("#{to}/**/*.rb").each_slice(500) do |paths|
        RIL.parse_files(paths) { errors << _1 }.each do |program|
          File.binwrite(program.path, (rewrite || :itself.to_proc).call(program).verify.to_ruby(keep_lines:))
        end
      end
      errors
    end
  end
end
