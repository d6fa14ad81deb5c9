# frozen_string_literal: true

# `ril run` has every Ruby process below it require this file. RIL_RUN holds the folder to cover and the rewriters'
# files.
begin
  require_relative "../ril"
  require_relative "loader/session"
rescue LoadError => e
  warn "ril: #{$PROGRAM_NAME} runs as it is: #{e.message}"
else
  RIL::Loader.const_get(:Session).join
end
