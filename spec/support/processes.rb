# frozen_string_literal: true

require "fileutils"
require "open3"
require "stringio"
require "tmpdir"

# Runs Ruby and ril in a folder that each example has to itself.
module Processes
  Run = Struct.new(:out, :err, :status)
  LIBRARY = "#{Programs::ROOT}/lib".freeze

  def self.included(group)
    group.after { FileUtils.rm_rf(@folder) if @folder }
  end

  def folder = @folder ||= File.realpath(Dir.mktmpdir("ril"))

  def write(name, content)
    File.join(folder, name).tap do |path|
      FileUtils.mkdir_p(File.dirname(path))
      File.binwrite(path, content)
    end
  end

  # Bundler, which rbs loads, keeps the first environment in BUNDLER_ORIG_*. A Bundler in the child would go back to it.
  def environment = ENV.keys.grep(/\ABUNDLER_ORIG_/).to_h { [_1, nil] }.merge("RUBYOPT" => nil, "RUBYLIB" => LIBRARY)

  def run(*command, env: {}, input: "")
    out, err, status = Open3.capture3(environment.merge(env), *command, chdir: folder, stdin_data: input)
    Run.new(out.force_encoding("UTF-8"), err.force_encoding("UTF-8"), status.exitstatus)
  end

  def ruby(*arguments, **options) = run(RbConfig.ruby, *arguments, **options)

  def ril(*arguments, **options) = ruby("#{Programs::ROOT}/exe/ril", *arguments, **options)

  def validate_rbs(signatures)
    ruby(Gem.bin_path("rbs", "rbs"), "-I", write("checked/inferred.rbs", signatures), "validate")
  end

  # What a script prints, run under one name whatever its text.
  def output_of(source, name = "script.rb")
    write(name, source)
    ruby("-W0", "--disable-gems", name).then { [_1.out.b, _1.status] }
  end
end
