# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data that is marked as safe HTML. It is off by default, since it loads the project.
    #
    # The page then runs any script that a link brings along. The data is [followed](taint.md#the-cops) from filters
    # and actions into views, partials and helpers, up to `html_safe`, `raw`, `<%==`,
    # `javascript_tag`, or a helper that is told not to escape.
    #
    #     class NotesController < ActionController::Base
    #       def show = render(html: "<p>#{params[:text]}</p>".html_safe) # offense
    #       def edit = render(html: "<p>#{ERB::Util.h(params[:text])}</p>".html_safe)
    #     end
    class UnescapedHtml < Cop
      include Internal::FlowCheck

      MSG = "Request data reaches this HTML unescaped."

      HTML_KEY = /(?:\A|[._])html\z/
      # The helpers that mark their text as safe, each with the option that keeps it from being cleaned.
      OPTIONS_TO_TRUST = { simple_format: :sanitize, highlight: :sanitize, truncate: :escape }.freeze
      private_constant :HTML_KEY, :OPTIONS_TO_TRUST

      private

      def sinks_in(project)
        calls_in(project, /(?:sanitize|escape)(?::| *=>) *false/).select { trusts_its_text?(_1) }.to_h { [_1, 0] }
      end

      def trusts_its_text?(call)
        option = OPTIONS_TO_TRUST[call.name] or return false
        keyword_of(call, option) in Literal(value: false)
      end

      def sanitizers_in(project) = calls_in(project, /[._]html["'),]/).select { |call| escaping_translation?(call) }

      # In a view or a helper, `t` escapes the values for such a key. `I18n.t` does not, nor did a controller's.
      def escaping_translation?(call)
        return false unless call in { name: :t | :translate, receiver: nil, arguments: [key, *] }
        return false if call.program.path.b.match?(/_(?:controller|mailer)\.rb\z/)

        ending = key.resolve
        ending = ending.parts.last if ending.is_a?(Interpolation)
        ending.is_a?(Literal) && HTML_KEY.match?(ending.value.to_s.b)
      end

      def reported?(sink) = !sink.program.path.b.match?(/\.(?:text|txt|csv)\.erb\z/)
    end
  end
end
