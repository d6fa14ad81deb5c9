# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data that becomes a part of an SQL statement. It is off by default, since it loads the project.
    #
    # Whoever sends the request can then read or change any table. The data is [followed](taint.md#the-cops) through
    # methods and files. Values in a Hash, values for placeholders and quoted ones are safe.
    #
    #     class OrdersController < ActionController::Base
    #       def index = Order.where("state = '#{params[:state]}'") # offense
    #       def open = Order.where("state = ?", params[:state])
    #     end
    class SqlInjection < Cop
      include Internal::FlowCheck

      MSG = "Request data reaches this SQL. Pass it as a value, or test it against a list."

      private

      # For <tt>exists?</tt> a String is an id, and only an Array starts with SQL.
      def sinks_in(project)
        calls = calls_in(project, /exists\?[( ]\s*\[/).select { |call| call in { name: :exists?, arguments: [_] } }
        calls.select { |call| call.arguments.first.resolve.is_a?(ArrayLiteral) }.to_h { |call| [call, { text: 0 }] }
      end
    end
  end
end
