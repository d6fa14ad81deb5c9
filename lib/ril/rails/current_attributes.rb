# frozen_string_literal: true

require_relative "class_attributes"
require_relative "class_body"
require_relative "rails_macro"

module RIL
  module Internal
    module Rails
      # The attributes of ActiveSupport::CurrentAttributes. The class hands its calls to one instance.
      class CurrentAttributes < RailsMacro
        CURRENT = "ActiveSupport::CurrentAttributes"

        handles :attribute, :resets, :before_reset, :after_reset, within: CURRENT
        handles_classes within: CURRENT

        def expand_class(node)
          use_rails
          ClassBody.new([node]).visible_methods.each { |method| hand_on(method.name, method.name_location) }
          declare("module #{generated} end\nclass #{owner}\n  include ::#{generated}\nend")
        end

        def expand(call)
          return call_back(:reset, call, Arguments.new(call).positional) unless call.name == :attribute

          names_in(Arguments.new(call)).each { |named| define_attribute(named) }
        end

        private

        # +set+ and a default give values without the writer.
        def define_attribute(named)
          name = named.value
          decline unless name.match?(ClassAttributes::NAME)
          define(name, owner: generated, body: reparse("@#{name} || attributes[%{name}]", name:), at: named)
          define("#{name}=", owner: generated, body: reparse("__send__(%{keep}, ...)", keep: keeper(name)), at: named)
          define_on_class(name, named)
        end

        # The class keeps the value too, since its one instance outlives each call.
        def define_on_class(name, named)
          keep = :"keep #{name}"
          insert(reparse("define_singleton_method(%{keep}) { |value| @#{name} = value }", keep:))
          define(name, singleton: true, body: reparse("@#{name} || new.#{name}"), at: named)
          writing = reparse("__send__(%{keep}, ...); new.__send__(%{writer}, ...)", keep:, writer: :"#{name}=")
          define("#{name}=", singleton: true, body: writing, at: named)
        end

        def generated = "#{owner}::GeneratedAttributeMethods"

        # A method that writes the variable.
        def keeper(name)
          insert(reparse("define_method(%{keep}) { |value| @#{name} = value }", keep: :"keep #{name}"))
          :"keep #{name}"
        end

        def hand_on(name, place)
          define(name, singleton: true, body: reparse("new.__send__(%{name}, ...)", name: name.to_sym), at: place)
        end
      end
    end
  end
end
