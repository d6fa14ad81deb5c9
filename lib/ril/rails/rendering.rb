# frozen_string_literal: true

require_relative "arguments"

module RIL
  module Internal
    module Rails
      # Turns the calls of +render+ into calls of templates. Each template is a method of the view, with its locals as
      # keywords.
      module Rendering
        RENDERING = %i[render render_to_string].freeze
        # With one of these, no template is rendered.
        OTHER_BODIES = %i[json xml plain html body inline js file nothing renderable].freeze

        def self.method_of(template) = :"template #{template}"

        private

        # Code that renders the template on +view+. The values of +locals+ are nodes or code.
        def rendering(view, template, locals = {})
          reparse("#{view}.__send__(%{name}, **%{locals})", name: Rendering.method_of(template), locals:)
        end

        def new_view = "::#{RailsMacro::VIEW}.allocate"

        def render_calls(node) = node.descendants(Call).select { |call| RENDERING.include?(call.name) && on_self?(call) }

        def on_self?(call) = (call.receiver in nil | SelfValue)

        # A name with a slash is looked for from the top. +prefix+ is "_" for a partial.
        def find_template(name, folders, prefix = "")
          return unless name in String | Symbol

          folder, _, last = name.to_s.delete_prefix("/").sub(%r{\.[^/]*\z}, "").rpartition("/")
          candidates = (folder.empty? ? folders : [folder]).map { |place| "#{place}/#{prefix}#{last}" }
          candidates.find { |candidate| application.template?(candidate) }
        end

        # In a controller a name alone is that of an action, and in a view that of a partial.
        def expand_render(call, view, folders, in_view:)
          arguments = Arguments.new(call)
          first = arguments.positional.first
          if arguments.option?(:partial) || (in_view && arguments.option?(:layout) && first.nil?)
            render_partial(call, view, folders, arguments)
          elsif first && !(first in Literal | Interpolation)
            render_records(call, view, first, in_view ? locals_in(arguments.pairs) : {})
          elsif first && in_view
            insert_rendering(call, view, find_template(Arguments.data(first), folders, "_"), locals_in(arguments.pairs))
          else
            render_template(call, view, folders, arguments)
          end
        end

        def render_template(call, view, folders, arguments)
          named = arguments.positional.first || arguments.options[:template] || arguments.options[:action]
          return if named.nil? || OTHER_BODIES.any? { |key| arguments.option?(key) }

          insert_rendering(call, view, find_template(Arguments.data(named), folders), given_locals(arguments))
        end

        def render_partial(call, view, folders, arguments)
          name = arguments.option(:partial) || arguments.option(:layout)
          template = find_template(name, folders, "_") or return
          local = arguments.option(:as).then { |told| (told in String | Symbol) ? told : File.basename(template)[1..] }.to_sym
          locals = given_locals(arguments)
          locals[local] = value_of(arguments.options[:object]) if arguments.option?(:object)
          collection = arguments.options[:collection]
          return render_each(call, view, template, collection, local, locals) if collection

          insert_rendering(call, view, template, locals)
        end

        # Rails goes by the class of each record. Here the name of the variable or the method stands for that.
        def render_records(call, view, records, locals)
          return unless records in InstanceVariable | Local | Call

          word = records.name.to_s.delete_prefix("@")
          single = inflector.singularize(word)
          template = find_template("#{inflector.pluralize(single)}/#{single}", [], "_") or return
          return render_each(call, view, template, records, single.to_sym, locals) unless single == word

          insert_rendering(call, view, template, locals.merge(single.to_sym => value_of(records)))
        end

        def render_each(call, view, template, collection, local, locals)
          code = reparse("%{collection}.each { |item| #{view}.__send__(%{name}, **%{locals}, %{local} => item) }",
                         collection:, name: Rendering.method_of(template), local:,
                         locals: locals.merge("#{local}_counter": 0))
          insert(code, after: call)
        end

        def insert_rendering(call, view, template, locals)
          insert(rendering(view, template, locals), after: call) if template
        end

        def given_locals(arguments)
          hash = arguments.options[:locals]
          hash.is_a?(HashLiteral) ? locals_in(Literals.pairs(hash)) : {}
        end

        def locals_in(pairs)
          named = pairs.select { |key, _| key in Literal(value: Symbol | String) }
          named.to_h { |key, value| [key.value.to_sym, value_of(value)] }
        end

        def value_of(node) = reparse("%{node}", node:)
      end
    end
  end
end
