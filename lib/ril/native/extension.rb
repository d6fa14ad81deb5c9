# frozen_string_literal: true

# Loads the extension. A checkout and a precompiled gem have a folder with a build for each Ruby. When RubyGems builds
# it, version 3.3 installs ril.so, and later versions install ril/ril.so.
builds = File.dirname(__dir__)
version = RUBY_VERSION[/\d+\.\d+/]
found = ["#{builds}/#{version}/ril", "ril/ril", "ril.so"].find { $LOAD_PATH.resolve_feature_path(_1)&.first == :so }

unless found
  others = Dir.glob("[0-9]*/ril.{so,bundle}", base: builds).map { File.dirname(_1) }
  only = ", only for #{others.join(", ")}" if others.any?
  raise LoadError, "this copy of ril has no extension for Ruby #{version}#{only}. " \
                   "Install the gem from source, or in a checkout run bin/setup."
end

require found
