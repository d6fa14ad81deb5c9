# frozen_string_literal: true

require_relative "routes/reader"

module RIL
  module Internal
    module Rails
      # The routes that config/routes.rb declares.
      class Routes
        # +name+ is the prefix of the helpers, +node+ the call that declares the route, and +action_node+ the literal
        # that spells its action. Of the routes that share a path, only the first has the name.
        Route = Struct.new(:name, :controller, :action, :node, :action_node, keyword_init: true)

        # The method through which the application reaches the helpers of an engine.
        Mount = Struct.new(:name, :node, keyword_init: true)

        # The block gives the program for <tt>draw(name)</tt>, or nil. With +api_only+, resources have no forms.
        # +engines+ has the engines whose own file this is, each with the folder of its controllers or nil.
        def initialize(program, inflector, api_only: false, engines: {}, &files)
          @table = Table.new
          Reader.new(@table, inflector, api_only:, engines:, &files).read(program)
        end

        def routes = @table.routes

        def mounted = @table.mounted

        # Whether the names of all helpers are known.
        def complete? = @table.complete?
      end
    end
  end
end
