# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      # The RBS for what an attribute gives. Any attribute of a new record may be nil.
      module AttributeTypes
        CLASSES = {
          %i[string text uuid enum citext binary xml immutable_string] => "::String",
          %i[integer bigint big_integer] => "::Integer",
          %i[float] => "::Float",
          %i[decimal money] => "::BigDecimal",
          %i[boolean] => "bool",
          %i[date] => "::Date",
          %i[datetime timestamp time] => "::ActiveSupport::TimeWithZone",
          %i[json jsonb] => "(::Hash[::String, untyped] | ::Array[untyped] | untyped)",
          %i[hstore] => "::Hash[::String, untyped]"
        }.flat_map { |types, rbs| types.product([rbs]) }.to_h.freeze

        def self.of(type, array: false)
          rbs = CLASSES.fetch(type, "untyped")
          return "::Array[#{rbs}]?" if array

          rbs == "untyped" ? rbs : "#{rbs}?"
        end
      end
    end
  end
end
