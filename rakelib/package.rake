# frozen_string_literal: true

namespace :package do
  desc "Install the gem outside the checkout, from its file and with Bundler from git, and use it there"
  task :check do
    require_relative "package_check"
    PackageCheck.run
  end
end
