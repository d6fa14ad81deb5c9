# A sample that calls methods on nil, for the nil guard to run.
require_relative "directory"

%w[ada nobody].each do |login|
  name = Directory.find(login).name
  puts "Hello, #{name.capitalize}!"
end
