# frozen_string_literal: true

module RIL
  # All that is no part of the interface. Within it, every constant can be reached by its name.
  module Internal
    # The folder that holds ril.rb.
    LIBRARY = "#{File.dirname(__dir__)}/".b.freeze

    autoload :Config, "#{__dir__}/project/config"
    autoload :Discovery, "#{__dir__}/project/discovery"
    autoload :ErbTemplate, "#{__dir__}/project/erb_template"
    autoload :Facade, "#{__dir__}/facade"
    autoload :Disk, "#{__dir__}/project/disk"
    autoload :Layout, "#{__dir__}/project/layout"
    autoload :LibraryFinder, "#{__dir__}/project/libraries/finder"
    autoload :ParallelRunner, "#{__dir__}/checking/parallel/runner"
    autoload :Requires, "#{__dir__}/project/requires"
    autoload :Store, "#{__dir__}/project/store"
  end

  private_constant :Internal
end
