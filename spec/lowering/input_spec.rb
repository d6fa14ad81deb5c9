# frozen_string_literal: true

RSpec.describe "a file as people save it" do
  def self.it_runs_the_same(title, source)
    it "runs the same #{title}" do
      expected = output_of(source.b).tap { expect(_1.last).to eq 0 }
      printed = %w[3.1 3.3].product([false, true]).map do |ruby, keep_lines|
        RIL.parse(source.b, ruby:).to_ruby(keep_lines:)
      end

      expect(printed.uniq.map { output_of(_1) }).to all eq expected
    end
  end

  show = "def show(text) = p(text.to_s.bytes, text.encoding)\n"

  it_runs_the_same "with a byte-order mark", "\uFEFF# frozen_string_literal: true\np 'é'.frozen?"
  it_runs_the_same "with CRLF", "p 'b\r\nc', /d\r\ne/x.source, <<A\r\n1\r\nA\r\np DATA.read\r\n__END__\r\nf\r\n"
  it_runs_the_same "when it is empty", ""
  it_runs_the_same "with only a comment", "# nothing"
  it_runs_the_same "with invalid bytes in a comment and in its data", "# \xFF\np \"\\xFE\", DATA.read\n__END__\n\xFF"
  it_runs_the_same "with names that are not ASCII", "größe = 1\ndef 名前(é:) = é\np 名前(é: größe), :ü, '\u00A0\u200B'"
  it_runs_the_same "in US-ASCII", "# encoding: us-ascii\n#{show}show 'a'\nshow \"\\xE9\"\nshow \"\\u00E9\""
  it_runs_the_same "in binary", "#!/usr/bin/ruby\n# coding: binary\n#{show}show '\xFF'\nshow __ENCODING__.name"

  {
    "# encoding: %s" => %w[ISO-8859-1 größe], "# -*- coding: %s-unix -*-" => %w[ISO-8859-5 имя],
    "# vim: set fileencoding=%s :" => %w[Windows-1251 имя], "# Encoding : %s" => %w[Windows-1252 œuf],
    "#coding:%s" => %w[Shift_JIS 表示], "# coding = %s" => %w[EUC-JP 名前],
    "# -*- mode: ruby; coding: %s -*-" => %w[Big5 許功], "# encoding: %s " => %w[GBK 乗名]
  }.each do |comment, (encoding, word)|
    code = "W = 'W'\nshow W\nshow \"\#{W}W\"\nshow :W\nshow(/W/.source)\nshow \"\\u00E9\"".gsub("W", word)
    it_runs_the_same "in #{encoding}", "#{format(comment, encoding)}\n#{show}#{code}".encode(encoding)
  end

  it "gives names in UTF-8, strings in their own encoding and columns in characters" do
    store = scope_of("# coding: sjis\n表 = '表'; x = 1".encode("Windows-31J")).statements

    expect([store[0].writes, store[0].value.value, store[1].location.column]).to eq [[:表], "表".encode("Windows-31J"), 9]
  end

  it "does not count a byte-order mark as a column" do
    expect(scope_of("\uFEFFx = 1").statements.first.location.column).to eq 0
  end

  %w[UTF-16LE UTF-16BE].product(["", "\uFEFF"]).each do |encoding, mark|
    it "is refused in #{encoding} #{mark.empty? ? "without" : "with"} a mark" do
      expect { RIL.parse("#{mark}p 1".encode(encoding), path: "a.rb") }.to raise_error(RIL::SyntaxError, /a.rb.*UTF-16/)
    end
  end

  it "is refused when it names an unknown encoding" do
    expect { RIL.parse("# encoding: klingon\n1") }.to raise_error(RIL::SyntaxError, /encoding/)
  end

  it "gets a syntax error with its place and its line" do
    expect { RIL.parse("x = 1\né = 1 + )\n", path: "a.rb") }.to raise_error(RIL::SyntaxError) do |error|
      expect(error).to have_attributes(path: "a.rb", line: 2, column: 8, source_line: "é = 1 + )")
      expect(error.message).to start_with("a.rb:2:9: ").and end_with("\né = 1 + )\n        ^")
    end
  end

  it "is named when it cannot be read" do
    expect do
      RIL.parse_file("#{folder}/no.rb")
    end.to raise_error(RIL::ReadError, "#{folder}/no.rb: No such file or directory")
  end

  it "does not stop the other files" do
    errors = []
    programs = RIL.parse_files([write("a.rb", "1"), write("b.rb", "def"), write("c.rb", "2")]) { errors << _1 }

    expect([programs, errors].map { |all| all.map { File.basename(_1.path) } }).to eq [%w[a.rb c.rb], %w[b.rb]]
  end

  it "is checked under any path and locale" do
    write("größe/名前.rb", "größe = 1\n")

    expect(%w[C C.UTF-8].map { ril("check", env: { "LC_ALL" => _1 }).out }).to all include("größe/名前.rb:1:1", "`größe`")
  end

  it "keeps its comments" do
    comments = RIL.parse("# one\r\nx = 1 # two\n=begin\nthree\n=end\n").comments

    expect(comments.map { [_1.text, _1.line, _1.location.column] })
      .to eq [["# one", 1, 0], ["# two", 2, 6], ["=begin\nthree\n=end", 3, 0]]
  end

  it "attaches an annotation to the method below it" do
    scopes = RIL.parse(<<~RUBY).scopes.drop(1)
      # Doubles.
      #: (Integer)
      #|   -> String
      #: () -> nil
      private def a(n = 1) = 1
      #:nodoc:
      def b = 1
      #: () -> void

      def c = 1
    RUBY

    expect(scopes.map(&:annotation)).to eq ["(Integer) -> String | () -> nil", nil, nil]
  end
end
