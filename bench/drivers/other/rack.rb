# frozen_string_literal: true

require "rack"
require "rack/mock"

page = lambda do |env|
  Rack::Response.new(["a"], 302).tap { _1.redirect(Rack::Request.new(env).fullpath) }.finish
end
stack = [Rack::ContentType, Rack::ContentLength, Rack::ETag, Rack::Session::Pool, Rack::ShowExceptions, Rack::Lint]
client = Rack::MockRequest.new(Rack::Cascade.new([stack.reduce(page) { |inner, layer| layer.new(inner) }]))
puts client.put("/a?b=c", input: "d=e").location, client.delete("/").status
