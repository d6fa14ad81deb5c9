# frozen_string_literal: true

require_relative "arguments"

module RIL
  module Internal
    module Rails
      # Works out which templates one call of +render+ leads to, and with which locals.
      class RenderCall
        NAMES = %i[render render_to_string].freeze
        # With one of these, no template is rendered.
        OTHER_BODIES = %i[json xml plain html body inline js file nothing renderable].freeze

        # The values of +locals+ are nodes. With a +collection+, the template is rendered for each of its elements,
        # which is the local named +element+.
        Target = Struct.new(:template, :locals, :collection, :element)

        # +folders+ are where a name without a slash is looked for.
        def initialize(call, application, folders, in_view:)
          @arguments = Arguments.new(call)
          @first = @arguments.positional.first
          @application = application
          @folders = folders
          @in_view = in_view
        end

        def targets = [main_target, *(layout unless @in_view)].select { |target| target&.template }

        private

        # In a controller a name alone is that of an action, and in a view that of a partial.
        def main_target
          return partial if partial?
          return template if @first.nil?
          return records unless @first in Literal | Interpolation

          @in_view ? Target.new(find(Arguments.data(@first), "_"), locals_in(@arguments.pairs)) : template
        end

        def partial? = @arguments.option?(:partial) || (@in_view && @arguments.option?(:layout) && @first.nil?)

        def template
          return if OTHER_BODIES.any? { |key| @arguments.option?(key) }

          named = @first || @arguments.options[:template] || @arguments.options[:action]
          Target.new(find(Arguments.data(named)), given_locals)
        end

        def layout
          name = @arguments.option(:layout)
          name.is_a?(String) ? [Target.new(find("layouts/#{name.delete_prefix("layouts/")}"), given_locals)] : []
        end

        def partial
          found = find(@arguments.option(:partial) || @arguments.option(:layout), "_") or return
          told = @arguments.option(:as)
          local = (told in String | Symbol) ? told.to_sym : File.basename(found).delete_prefix("_").to_sym
          object, collection = @arguments.options.values_at(:object, :collection)
          Target.new(found, object ? given_locals.merge(local => object) : given_locals, collection, local)
        end

        # Rails goes by the class of each record. Here the name of the variable or the method stands for that.
        def records
          return unless @first in InstanceVariable | Local | Call

          word = @first.name.to_s.delete_prefix("@")
          single = @application.inflector.singularize(word)
          found = find("#{@application.inflector.pluralize(single)}/#{single}", "_")
          locals = @in_view ? locals_in(@arguments.pairs) : {}
          return Target.new(found, locals.merge(single.to_sym => @first)) if single == word

          Target.new(found, locals, @first, single.to_sym)
        end

        def find(name, prefix = "") = @application.templates.find(name, @folders, prefix)

        def given_locals
          hash = @arguments.options[:locals]
          hash.is_a?(HashLiteral) ? locals_in(Literals.pairs(hash)) : {}
        end

        def locals_in(pairs)
          named = pairs.select { |key, _| key in Literal(value: Symbol | String) }
          named.to_h.transform_keys { |key| key.value.to_sym }
        end
      end
    end
  end
end
