# frozen_string_literal: true

# Usage: bin/ril check -r examples/sql_injection.rb examples/samples/report.rb
require "ril"

# Reports request parameters that reach a query unquoted.
class SqlInjection < RIL::Cop
  MSG = "Input from line %<line>d reaches this query."
  TAINT = RIL::Taint.new(sources: :params, sinks: %i[execute find_by_sql], sanitizers: %i[quote to_i])

  def on_scope(scope)
    TAINT.flows(scope).each { add_offense(_1.sink, message: format(MSG, line: _1.source.line)) }
  end
end
