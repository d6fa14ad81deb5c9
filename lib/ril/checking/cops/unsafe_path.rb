# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data in the path of a file. It is off by default, since it loads the project.
    #
    # With `../` in it, any file can be read, written or removed. The data is [followed](taint.md#the-cops) through
    # methods and files. It is safe after `File.basename`.
    #
    #     class ExportsController < ActionController::Base
    #       def show = send_file("exports/#{params[:name]}") # offense
    #       def latest = send_file("exports/#{File.basename(params[:name])}")
    #     end
    class UnsafePath < Cop
      include Internal::FlowCheck

      MSG = "Request data reaches this path. Take its basename, or test it against a list."
    end
  end
end
