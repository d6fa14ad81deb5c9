# frozen_string_literal: true

# Converts the sample manual with the Asciidoctor PDF in the current folder: as an article, and as a book with a theme.

require "fileutils"
require "tmpdir"
require "zlib"

EXECUTABLE = File.expand_path("bin/asciidoctor-pdf")

def asciidoctor_pdf(*arguments)
  ARGV.replace(["--trace", *arguments])
  load EXECUTABLE
rescue SystemExit => e
  raise unless e.success?
end

def png_chunk(type, data) = [data.bytesize, type, data, Zlib.crc32(type + data)].pack("Na4a*N")

# A square of 8-bit greys that gets lighter from left to right.
def png(side)
  header = [side, side, 8, 0, 0, 0, 0].pack("NNC5")
  row = [0, *0...side].pack("C*")
  chunks = [png_chunk("IHDR", header), png_chunk("IDAT", Zlib.deflate(row * side)), png_chunk("IEND", "")]
  "\x89PNG\r\n\x1A\n".b + chunks.join
end

Dir.mktmpdir do |work|
  FileUtils.cp_r("#{__dir__}/../manual/.", work)
  File.binwrite("#{work}/soil.png", png(120))
  asciidoctor_pdf "-a", "source-highlighter=rouge", "#{work}/manual.adoc"
  asciidoctor_pdf "-a", "source-highlighter=coderay", "-a", "media=prepress", "-a", "icons=font", "-a", "pdfmark",
                  "-a", "front-cover-image=image:soil.png[fit=cover]", "--doctype", "book",
                  "--theme", "#{work}/garden-theme.yml", "--out-file", "#{work}/book.pdf", "#{work}/manual.adoc"
end
