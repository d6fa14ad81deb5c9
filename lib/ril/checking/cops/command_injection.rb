# frozen_string_literal: true

module RIL
  module Cops
    # Reports request data in a command for the shell. It is off by default, since it loads the project.
    #
    # A `;` or a `$(...)` in it runs any program. The data is [followed](taint.md#the-cops) through methods and files.
    # It is safe as an argument of its own, or after `Shellwords.escape`.
    #
    #     class LogsController < ActionController::Base
    #       def show = system("tail #{params[:name]}") # offense
    #       def index = system("ls", "--", params[:name])
    #     end
    class CommandInjection < Cop
      include Internal::FlowCheck

      MSG = "Request data reaches this command. Pass it as an argument of its own, or escape it."
      SHELL = %r{(?:\A|/)(?:ba|da|z)?sh\z}
      private_constant :SHELL

      private

      # The command is not the first argument after a Hash for the environment, nor in <tt>"sh", "-c", command</tt>.
      def sinks_in(project)
        calls_in(project, /system|spawn|exec|popen|Open3/).each_with_object({}) do |call, sinks|
          next unless call.name.match?(/\A(?:system|spawn|exec|popen|capture)/)

          case call.arguments.map(&:resolve)
          in [HashLiteral, *] then sinks[call] = { text: 1 }
          in [Literal(value: SHELL), Literal(value: "-c"), *] then sinks[call] = { text: 2 }
          else next
          end
        end
      end
    end
  end
end
