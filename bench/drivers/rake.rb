# frozen_string_literal: true

require "rake"
require "tmpdir"

Dir.mktmpdir do |folder|
  File.write("#{folder}/a.leaf", "")
  File.write("#{folder}/Rakefile", <<~RUBY)
    directory "out"
    rule(".tea" => ".leaf") { |task| cp task.source, task.name }
    namespace(:brew) { desc "Pours. Slowly"; task(:pour, [:cups] => %w[out a.tea]) { |_, given| puts given[:cups] } }
    task default: "brew:pour"
  RUBY
  Dir.chdir(folder) { Rake.application.run(["--quiet", "brew:pour[2]", "default"]) }
  puts Rake::FileList.new("#{folder}/*").exclude(/Rake/).ext(".x").pathmap("%{a,b}n%x")
  puts Rake::Task["brew:pour"].investigation
end
