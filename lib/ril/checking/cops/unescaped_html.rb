# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data that is marked as safe HTML. It is off by default, since it loads the project.
    #
    # The page then runs any script that a link brings along. The data is [followed](taint.md#the-cops) from filters
    # and actions into views, partials and helpers, up to `html_safe`, `raw` or `<%==`.
    #
    #     class NotesController < ActionController::Base
    #       def show = render(html: "<p>#{params[:text]}</p>".html_safe) # offense
    #       def edit = render(html: "<p>#{ERB::Util.h(params[:text])}</p>".html_safe)
    #     end
    class UnescapedHtml < Cop
      include Internal::FlowCheck

      MSG = "Request data reaches this HTML unescaped."

      private

      def reported?(sink) = !sink.program.path.b.match?(/\.(?:text|txt|csv)\.erb\z/)
    end
  end
end
