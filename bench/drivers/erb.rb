# frozen_string_literal: true

require "erb"

["-", "%<>", ">", nil].each do |mode|
  template = ERB.new("<%# note %>\n<% [1].each do |n| %>\n<%= n + cups %> %% <%%\n<% end %>\n", trim_mode: mode)
  puts template.result_with_hash(cups: 2)
end
puts ERB::Util.html_escape("<a>"), ERB::Util.url_encode("a b")
