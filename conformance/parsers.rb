# frozen_string_literal: true

require "ril"
require_relative "../spec/support/internal"

module Conformance
  # Lowers the standard library and the installed gems with both parsers, and lowers the printed RIL again.
  module Parsers
    class << self
      def check
        roots = [*RbConfig::CONFIG.values_at("rubylibdir", "vendordir"), *Gem.path]
        paths = roots.flat_map { Dir.glob("#{_1}/**/*.rb") }.uniq.select { compiles?(File.read(_1, mode: "rb:utf-8")) }
        faults = paths.filter_map { |path| fault(path)&.then { "  #{path}: #{_1}" } }
        puts "parsers: #{faults.size} faults in #{paths.size} files", faults.first(20)
        !paths.empty? && faults.empty?
      end

      private

      def fault(path)
        classic, prism = [true, false].map { lower(path, _1) }
        return "the parsers give different RIL" if classic.to_ruby != prism.to_ruby
        return "the parsers give different locations" if locations(classic) != locations(prism)

        printed = [false, true].map { classic.to_ruby(keep_lines: _1) }
        "the printed RIL does not compile" unless printed.all? { compiles?(_1) && RIL.parse(_1).verify }
      rescue RIL::Error => e
        e.message
      end

      def lower(path, classic)
        Internal::Native.parse(File.binread(path), path, Internal::Native::RubyVersion.new(3, 1, true), classic).verify
      end

      def locations(program)
        [program.root.descendants, program.comments].flatten.map(&:location) +
          program.root.descendants(RIL::Call, RIL::Def).map(&:name_location)
      end

      def compiles?(source)
        verbose = $VERBOSE
        $VERBOSE = nil
        RubyVM::InstructionSequence.compile(source)
      rescue SyntaxError
        false
      ensure
        $VERBOSE = verbose
      end
    end
  end
end
