# frozen_string_literal: true

require "optparse"

parser = OptionParser.new("Usage: brew [options]") do |options|
  options.separator "Options:"
  options.on("-c", "--cups COUNT", Integer, "How many") { |count| puts count }
  options.on("-k", "--kind KIND", %w[green black], "Which")
  options.on("--[no-]milk")
  options.on("--with A,B", Array)
  options.on_tail("-s[SPOONS]", Float)
end
puts parser.parse(%w[-c 2 --kind=gr --no-milk --with a,b -s1.5 rest], into: {}), parser.help
begin
  parser.parse!(%w[--cupz])
rescue OptionParser::ParseError => e
  puts e.message
end
