# frozen_string_literal: true

module RIL
  module Internal
    class LanguageServer
      # Shows how far indexing has come, if the client can show that.
      class Progress
        SECONDS_FOR_REFUSAL = 1.0

        def initialize(connection, wanted)
          @connection = connection
          @token = "ril-indexing-#{object_id}"
          @creation = wanted && connection.request("window/workDoneProgress/create", SECONDS_FOR_REFUSAL, token: @token)
          tell(kind: "begin", title: "Indexing", percentage: 0)
        end

        def report(done, total)
          tell(kind: "report", message: "#{done}/#{total} files", percentage: 100 * done / total)
        end

        def finish = tell(kind: "end")

        private

        def tell(**value)
          @connection.notify("$/progress", token: @token, value:) if @creation && !@connection.refused?(@creation)
        end
      end
    end
  end
end
