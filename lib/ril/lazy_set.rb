# frozen_string_literal: true

# Set loads when it is first used, as it does from Ruby 3.2 on. It is a default gem, and ril loads before Bundler, which
# fails if another version of a gem in the Gemfile is already active.
autoload :Set, "set" unless Object.const_defined?(:Set)

unless Enumerable.method_defined?(:to_set)
  # Loading Set replaces this method.
  module Enumerable
    def to_set(kind = Set, *arguments, &) = kind.new(self, *arguments, &)

    # Ruby does not warn when it replaces a method that has an alias.
    alias to_set to_set
  end
end
