# frozen_string_literal: true

require "rack"
require "rack/mock"

endpoint = lambda do |env|
  request = Rack::Request.new(env)
  response = Rack::Response.new
  request.session["visits"] = 1
  response.set_cookie("tea", value: "green", path: "/", expires: Time.now)
  response.delete_cookie("old")
  response.write("#{request.params} #{request.url} #{request.ip} #{request.cookies} #{request.accept_encoding}")
  response["Content-Type"] = "text/plain"
  response.finish
end
app = Rack::Builder.new do
  [Rack::Runtime, Rack::MethodOverride, Rack::Head, Rack::ConditionalGet, Rack::ETag, Rack::Deflater].each { use _1 }
  use Rack::CommonLogger, $stdout
  use Rack::Session::Cookie, secret: "s" * 64
  map("/files") { run Rack::Files.new(__dir__) }
  map("/") { run Rack::Lint.new(endpoint) }
end
client = Rack::MockRequest.new(app.to_app)
client.get("/?a[b]=1&c[]=2", "HTTP_COOKIE" => "x=1", "HTTP_ACCEPT_ENCODING" => "gzip;q=0.5")
client.post("/", params: { "name" => "tea", "file" => Rack::Multipart::UploadedFile.new(__FILE__) })
client.get("/files/rack.rb", "HTTP_RANGE" => "bytes=0-9")
client.head("/files/none")
puts Rack::Utils.build_nested_query("a" => [1, 2]), Rack::Utils.escape_html("<a>"), Rack::Mime.mime_type(".html")
