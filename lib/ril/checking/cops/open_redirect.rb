# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data that chooses the host of a redirect. It is off by default, since it loads the project.
    #
    # A link to the application can then lead to any site. The data is [followed](taint.md#the-cops) through methods and
    # files. It is safe in the query of a named route, and after a fixed host or path. A method on its way that tests a
    # URI's `host` is trusted. With the defaults of Rails 7 and later, Rails itself refuses other hosts, so only a call
    # with `allow_other_host:` is reported.
    #
    #     class SessionsController < ActionController::Base
    #       def create = redirect_to(params[:back]) # offense
    #       def destroy = redirect_to("/goodbye?name=#{params[:name]}")
    #     end
    class OpenRedirect < Cop
      include Internal::FlowCheck

      MSG = "Request data chooses where this redirects to."
      # After such a start, nothing can change the host.
      FIXED_HOST = %r{\A(?:/[^/\\]|https?://[^/]+[/?])}
      # After such a piece, wherever it stands, the host is over.
      PATH_OR_QUERY = %r{(?<![/:])/[^/\\]|\?}
      HOST_TESTS = %i[== != in? include? exclude? nil? blank? present?].freeze
      ROUTE = /_(?:path|url)\z/
      ROUTE_OWNERS = %w[ActionDispatch:: ActionView::].freeze
      FIRST_GUARDING_DEFAULTS = 7.0
      private_constant :FIXED_HOST, :PATH_OR_QUERY, :HOST_TESTS, :ROUTE, :ROUTE_OWNERS, :FIRST_GUARDING_DEFAULTS

      private

      def sanitizers_in(project)
        programs = project.programs.select { |program| program.source.b.include?("redirect") }
        nodes = programs.flat_map { _1.root.descendants(Interpolation, Call) }
        nodes.select { |node| fixed_host?(node) } + nodes.grep(Interpolation).flat_map { parts_after_host(_1) }
      end

      def parts_after_host(text)
        text.parts.drop_while { |part| !(part in Literal(value: PATH_OR_QUERY)) }.map(&:resolve).grep(Call)
      end

      def checked?(flow)
        tests = calls_beside(flow).select { |call| HOST_TESTS.include?(call.name) }
        tests.any? { |test| [test.receiver, *test.arguments].compact.any? { |operand| host_of_uri?(operand.resolve) } }
      end

      def host_of_uri?(node)
        (node in Call(name: :host, receiver: Operand)) && !(node.receiver.resolve in { name: :request })
      end

      def fixed_host?(node)
        case node
        in Interpolation(parts: [first, *]) then fixed_start?(first.resolve)
        in Call(name: :+, receiver: Operand) then fixed_start?(node.receiver.resolve)
        in Call(name: :join, receiver: Operand, arguments: [first, *])
          (node.receiver.resolve in Constant(name: :File)) && fixed_start?(first.resolve)
        else false
        end
      end

      def fixed_start?(node)
        node = node.receiver.resolve if node in Call(form: :interpolation)
        (node in Literal(value: FIXED_HOST)) || route?(node) || fixed_host?(node)
      end

      # A method of the project may have such a name too, and give anything.
      def route?(node)
        return false unless node in Call(name: ROUTE, receiver: nil)

        project.callees(node).all? { |callee| callee.name.start_with?(*ROUTE_OWNERS) }
      end

      def reported?(sink)
        allowed = keyword_of(sink, :allow_other_host)
        return !(allowed in Literal(value: false | nil)) if allowed

        sink.name == :redirect || !rails_guards?
      end

      def rails_guards?
        @rails_guards = guarded_by(calls_in(project, /load_defaults|on_open_redirect/)) if @rails_guards.nil?
        @rails_guards
      end

      def guarded_by(settings)
        told = settings.filter_map do |call|
          case call
          in { name: :raise_on_open_redirects=, arguments: [Literal(value:)] } then [value == true]
          in { name: :action_on_open_redirect=, arguments: [Literal(value:)] } then [value == :raise]
          else nil
          end
        end
        told.any? ? told.flatten.all? : settings.any? { |call| guarding_defaults?(call) }
      end

      def guarding_defaults?(call)
        (call in { name: :load_defaults, arguments: [Literal(value:)] }) && value.to_s.to_f >= FIRST_GUARDING_DEFAULTS
      end
    end
  end
end
