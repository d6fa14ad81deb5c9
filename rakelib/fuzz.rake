# frozen_string_literal: true

require "tmpdir"

# Each target starts from the fixtures, or from what ril records of them.
def fuzz(target, max_bytes)
  desc "Fuzz the #{target} target for SECONDS, 900 by default. It needs cargo-fuzz and a nightly Rust"
  task "fuzz:#{target}" => :compile do
    yield FileUtils.mkdir_p("fuzz/corpus/#{target}").first
    sh "cargo", "+nightly", "fuzz", "run", "--sanitizer", "none", target, "--", "-max_len=#{max_bytes}", "-timeout=10",
       "-max_total_time=#{ENV.fetch("SECONDS", 900)}"
  end
end

# The block gives the target, and is handed an empty folder.
def fuzz_in_ruby(name)
  desc "Fuzz the reader of the #{name.tr("_", " ")} for SECONDS, 900 by default, from SEED"
  task "fuzz:#{name}" => :compile do
    ["runner", name].each { require_relative "../fuzz/ruby/#{_1}" }
    seed = Integer(ENV.fetch("SEED") { rand(1_000_000) })
    Dir.mktmpdir("ril") do |folder|
      runner = Fuzz::Runner.new(yield(folder), artifacts: "fuzz/artifacts/#{name}", seed:)
      faults = runner.run(Integer(ENV.fetch("SECONDS", 900)))
      puts faults, "#{runner.inputs} inputs from seed #{seed}, #{faults.size} faults"
      abort if faults.any?
    end
  end
end

def copy_fixtures(extension, corpus)
  cp Dir["spec/fixtures/**/*.#{extension}"].uniq { File.basename(_1) }, corpus, verbose: false
end

fuzz("source", 2048) { copy_fixtures("rb", _1) }

fuzz("erb", 1024) { copy_fixtures("erb", _1) }

fuzz("cache", 2048) { copy_fixtures("rb", _1) }

fuzz("stored", 16_384) do |corpus|
  %w[trace profile].product(Dir["spec/fixtures/evidence/*.rb"]).each_with_index do |(command, script), index|
    ruby "-Ilib", "exe/ril", command, "-o", "#{corpus}/#{index}.json", RbConfig.ruby, script, out: File::NULL
  end
end

fuzz("signatures", 1024) { |corpus| cp Dir["sig/ril/*.rbs"], corpus, verbose: false }

fuzz_in_ruby("lock_file") { |folder| Fuzz::LockFile.new(folder) }

fuzz_in_ruby("schema") { Fuzz::Schema.new }
