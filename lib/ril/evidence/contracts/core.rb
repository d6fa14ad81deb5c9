# frozen_string_literal: true

module RIL
  module Internal
    # What the signatures of Ruby's core declare, which printed contracts must agree with.
    class Core
      GENERIC_HEADING = /^\s*(?:class|module) (?:::)?(?<name>[\w:]+)(?<parameters>\[(?:[^\[\]]|\g<parameters>)*\])/

      def initialize
        classes = Store.of(Project.new([])).native.core_classes
        @declarations = classes.to_h { |declaration| [declaration.name, declaration] }
      end

      def declares?(name) = @declarations.key?(name)

      def declares_method?(owner, method) = declares?(owner) && @declarations[owner].method_names.include?(method)

      def module?(name) = declares?(name) && @declarations[name].is_module

      def arity(name) = declares?(name) ? @declarations[name].arity : 0

      # Such as "[unchecked out Elem]", which RBS wants repeated wherever the class is opened. Nil if none is found.
      def type_parameters(name) = arity(name).zero? ? "" : generic_headings[name]

      private

      def generic_headings
        @generic_headings ||= begin
          folder = File.join(Layout.core_signatures, "core")
          texts = Dir.glob("**/*.rbs", base: folder).map { File.read(File.join(folder, _1), encoding: "UTF-8") }
          texts.flat_map { _1.scan(GENERIC_HEADING) }.to_h
        end
      end
    end
  end
end
