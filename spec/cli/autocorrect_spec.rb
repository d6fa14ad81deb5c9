# frozen_string_literal: true

RSpec.describe "ril check -a" do
  it "keeps the encoding, the line ends, the mode and a link" do
    path = write("real/a.rb", "# coding: sjis\r\nx = 1\r\n表 = f('表')\r\ng\r\n".encode("Windows-31J"))
    File.chmod(0o751, path)
    File.symlink(path, "#{folder}/link.rb")

    expect(ril("check", "-a", "link.rb")).to have_attributes(status: 0, out: include("[Corrected]", "2 corrected"))
    expect(File.binread(path)).to eq "# coding: sjis\r\nf('表')\r\ng\r\n".encode("Windows-31J").b
    expect([File.stat(path).mode & 0o777, File.symlink?("#{folder}/link.rb"), Dir.children("#{folder}/real")])
      .to eq [0o751, true, ["a.rb"]]
  end

  { "do not parse" => '"("', "never come to an end" => '"#{node.source}a"' }.each do |reason, text|
    it "leaves a file alone when the corrections #{reason}" do
      write("cop.rb", <<~RUBY)
        class Bad < RIL::Cop
          def on_call(node) = add_offense(node, message: 'm') { _1.replace(node, #{text}) }
        end
      RUBY
      path = write("a.rb", "f\n")

      expect(ril("check", "-a", "-r", "cop.rb", "a.rb"))
        .to have_attributes(status: 2, err: /a.rb: .*RIL.Bad #{reason}/, out: /Correctable/)
      expect(File.read(path)).to eq "f\n"
    end
  end

  it "prints corrected input after the report" do
    expect(ril("check", "-a", "--stdin", "a.rb", input: "x = f\ng\n").out)
      .to start_with("a.rb:1:1").and end_with("=\nf\ng\n")
  end

  it "leaves a copy of the standard library compiling, and then has nothing more to do" do
    system("cp", "-RL", Programs::STANDARD_LIBRARY, "#{folder}/copy", err: File::NULL)
    first, second = Array.new(2) { ril("check", "-a") }
    changed = first.out.scan(/^(\S+\.rb):.*\[Corrected\]/).flatten.uniq

    expect([changed.size, second.out]).to match [be > 10, satisfy { !_1.include?("Correct") }]
    expect(ruby("-W0", "-e", "ARGV.each { RubyVM::InstructionSequence.compile_file(_1) }", *changed).status).to eq 0
  end
end
