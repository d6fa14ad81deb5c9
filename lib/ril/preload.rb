# frozen_string_literal: true

# `ril run`, `ril trace` and `ril profile` have every Ruby process below them require this file.
begin
  require_relative "../ril"
  require_relative "rewriting/loader/session"
rescue LoadError => e
  warn "ril: #{$PROGRAM_NAME} runs as it is: #{e.message}"
else
  # The session is private, so it is joined from within.
  module RIL
    Internal::Session.join
  end
end
