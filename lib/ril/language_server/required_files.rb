# frozen_string_literal: true

module RIL
  module Internal
    class LanguageServer
      # Loads the files of cops and macros that some settings require. One that fails is named once.
      class RequiredFiles
        # The block loads one file.
        def initialize(connection, &loader)
          @connection = connection
          @loader = loader
        end

        # A file may also end with +exit+ or +abort+.
        def load(config)
          config.requires.each do |file|
            @loader.call(file)
          rescue Error, SystemExit, SystemStackError => e
            @connection.show_once(e.message)
          end
        end
      end
    end
  end
end
