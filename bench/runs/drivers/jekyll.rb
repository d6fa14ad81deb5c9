# frozen_string_literal: true

# Runs the commands of the Jekyll in the current folder, on the sample site and on sites that it makes itself.

require "fileutils"
require "tmpdir"

EXECUTABLE = File.expand_path("exe/jekyll")
ENV["JEKYLL_NO_BUNDLER_REQUIRE"] = "true"
$LOAD_PATH.map! { |folder| File.expand_path(folder) }

def jekyll(*arguments)
  ARGV.replace(arguments)
  load EXECUTABLE
end

Dir.mktmpdir do |work|
  FileUtils.cp_r("#{__dir__}/../site", work)
  Dir.chdir("#{work}/site") do
    jekyll "build", "--trace", "--drafts", "--profile", "--verbose"
    jekyll "build", "--trace", "--incremental"
    File.write("about.md", "\nWe open at nine.\n", mode: "a")
    jekyll "build", "--trace", "--incremental"
    jekyll "build", "--trace", "--safe", "--future", "--limit_posts", "2", "--baseurl", "/preview"
    jekyll "doctor", "--trace"
    jekyll "clean", "--trace"
  end
  Dir.chdir(work) do
    jekyll "new", "--trace", "--skip-bundle", "blog"
    jekyll "new", "--trace", "--blank", "blank"
    jekyll "build", "--trace", "--source", "blank", "--destination", "blank/_site"
  end
end
