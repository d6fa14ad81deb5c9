# frozen_string_literal: true

namespace :package do
  desc "Build a precompiled gem into pkg/, for this Ruby or for RUBIES: commands that start one, with commas between"
  task :native do
    require_relative "native_gem"
    rubies = ENV.fetch("RUBIES", "").split(",")
    puts NativeGem.build(rubies.empty? ? [RbConfig.ruby.shellescape] : rubies, "pkg")
  end

  desc "Install the gem outside the checkout, and use it there. ONLY picks some of native,source,git"
  task :check do
    require_relative "package_check"
    PackageCheck.run(ENV["ONLY"]&.split(",") || PackageCheck::WAYS)
  end
end
