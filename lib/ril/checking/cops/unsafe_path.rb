# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data in the path of a file. It is off by default, since it loads the project.
    #
    # With `../` in it, any file can be read, written or removed. The data is [followed](taint.md#the-cops) through
    # methods and files. It is safe after `File.basename`. A method on its way that expands a path and tests how it
    # starts is trusted.
    #
    #     class ExportsController < ActionController::Base
    #       def show = send_file("exports/#{params[:name]}") # offense
    #       def latest = send_file("exports/#{File.basename(params[:name])}")
    #     end
    class UnsafePath < Cop
      include Internal::FlowCheck

      MSG = "Request data reaches this path. Take its basename, or test it against a list."
      EXPANDING = %i[expand_path realpath absolute_path cleanpath].freeze
      START_TESTS = %i[start_with? starts_with?].freeze
      private_constant :EXPANDING, :START_TESTS

      private

      def checked?(flow)
        names = calls_beside(flow).map(&:name)
        names.intersect?(EXPANDING) && names.intersect?(START_TESTS)
      end
    end
  end
end
