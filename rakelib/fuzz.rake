# frozen_string_literal: true

# Each target starts from the fixtures, or from what ril records of them.
def fuzz(target, max_bytes)
  desc "Fuzz the #{target} target for SECONDS, 900 by default. It needs cargo-fuzz and a nightly Rust"
  task "fuzz:#{target}" => :compile do
    yield FileUtils.mkdir_p("fuzz/corpus/#{target}").first
    sh "cargo", "+nightly", "fuzz", "run", "--sanitizer", "none", target, "--", "-max_len=#{max_bytes}", "-timeout=10",
       "-max_total_time=#{ENV.fetch("SECONDS", 900)}"
  end
end

fuzz("source", 2048) { |corpus| cp Dir["spec/fixtures/**/*.rb"].uniq { File.basename(_1) }, corpus, verbose: false }

fuzz("erb", 1024) { |corpus| cp Dir["spec/fixtures/**/*.erb"].uniq { File.basename(_1) }, corpus, verbose: false }

fuzz("stored", 16_384) do |corpus|
  %w[trace profile].product(Dir["spec/fixtures/evidence/*.rb"]).each_with_index do |(command, script), index|
    ruby "-Ilib", "exe/ril", command, "-o", "#{corpus}/#{index}.json", RbConfig.ruby, script, out: File::NULL
  end
end

fuzz("signatures", 1024) { |corpus| cp Dir["sig/ril/*.rbs"], corpus, verbose: false }
