# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Routes
        # The routes that have been read so far.
        class Table
          attr_reader :routes, :mounted

          def initialize
            @routes = []
            @mounted = []
            @names = {}
            @complete = true
          end

          def complete? = @complete

          def incomplete! = @complete = false

          # The router drops a name of its own making that is taken or could not be a method's. A +chosen+ one stays.
          def add(name, chosen:, **fields)
            incomplete! if name.equal?(Literals::UNKNOWN)
            usable = name.is_a?(String) && (chosen || (name.match?(/\A[a-z_]/i) && !@names.key?(name)))
            @names[name] = true if usable
            @routes << Route.new(name: usable ? name : nil, **fields).freeze
          end
        end
      end
    end
  end
end
