# frozen_string_literal: true

namespace :check do
  task(:format) { sh "cargo fmt --check" }
  task(:clippy) { sh "cargo clippy --locked --all-targets -- -D warnings" }
  task(:rust) { sh "cargo test --locked" }
  task ril: :compile do
    ruby(*%w[-Ilib exe/ril check bench conformance exe fuzz/ruby lib rakelib spec Rakefile ril.gemspec],
         *Dir["examples/*.rb"])
  end
  task(:rubocop) { ruby "-S rubocop" }

  # Debian names the rbs command after the version of Ruby, so it is found through its gem.
  task :signatures do
    rbs = Gem.bin_path("rbs", "rbs")
    ruby rbs, *%w[-r set -r optparse -I sig validate --silent]
    ruby rbs, *%w[-r date -r time -r logger -r monitor -r pathname -I lib/ril/rails/signatures validate --silent]
  end

  # rbs's runtime checker holds every call in the specs against sig/.
  task specs: :compile do
    checker = { "RBS_TEST_TARGET" => "RIL,RIL::*", "RBS_TEST_OPT" => "-r set -r optparse -I sig",
                "RBS_TEST_LOGLEVEL" => "error" }
    sh checker, RbConfig.ruby, "-rrbs/test/setup", "-S", "rspec"
  end
end
