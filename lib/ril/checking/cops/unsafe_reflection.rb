# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data that is run as code, or that names a method or a class. It is off by default, since it loads
    # the project.
    #
    # Whoever sends the request then chooses what runs. The data is [followed](taint.md#the-cops) through methods and
    # files, up to `eval`, `send`, `constantize`, `Marshal.load` and their kin.
    #
    #     class ReportsController < ActionController::Base
    #       def show = @report.public_send(params[:figure]) # offense
    #       def chart = (@report.public_send(params[:figure]) if %w[sum mean].include?(params[:figure]))
    #     end
    class UnsafeReflection < Cop
      include Internal::FlowCheck

      MSG = "Request data chooses the code that runs here. Test it against a list."
      # Code is full of `send`, and a name that comes from far is nearly always one of the code's own.
      OPTIONS = Internal::FlowCheck::OPTIONS.merge(MaxSteps: 12).freeze
    end
  end
end
