# frozen_string_literal: true

RSpec.describe "ril run" do
  before do
    write("loud.rb", <<~RUBY)
      class Loud < RIL::Rewriter
        def visit_literal(node) = node.value == :quiet ? reparse(":loud") : node
      end
    RUBY
  end

  def loudly(*command, **options) = ril("run", "-r", "loud.rb", "--", *command, **options)

  it "covers the main script and every way to load a file" do
    %w[required relative loaded].each { write("lib/#{_1}.rb", "p [:#{_1}, :quiet]") }
    write("lib/lazy.rb", "Lazy = :quiet")
    write("main.rb", <<~RUBY)
      require 'required'; require_relative 'lib/relative'; load 'loaded.rb'; autoload :Lazy, 'lazy'; p Lazy, :quiet
    RUBY

    expect(loudly("ruby", "-Ilib", "main.rb").out)
      .to eq "[:required, :loud]\n[:relative, :loud]\n[:loaded, :loud]\n:loud\n:loud\n"
  end

  it "leaves the surroundings of the program alone" do
    write("lib/a.rb", "def a(*) = raise('no')\np [__FILE__, __LINE__, __dir__]")
    write("bin/my script", <<~RUBY)
      #!/usr/bin/env ruby
      kept = 1
      require_relative "../lib/a"
      p $0, __FILE__, Dir.pwd, ARGV, DATA.read, caller, TOPLEVEL_BINDING.local_variable_get(:kept), $stdin.read
      at_exit { exit 7 }
      a(
        kept.succ
      )
      __END__
      data
    RUBY
    command = ["ruby", "bin/my script", "a b", "$x"]

    expect(loudly(*command, input: "in")).to eq(run(*command, input: "in")).and have_attributes(status: 7)
  end

  it "runs the main script itself where Ruby has already read it" do
    write("hide.rb", "def ObjectSpace.each_object(*) = []")
    write("main.rb", "p $0, :quiet, DATA.read\n__END__\nx")

    expect(loudly("ruby", "-r./hide", "main.rb")).to have_attributes(out: %("main.rb"\n:loud\n"x"\n), status: 0)
  end

  it "covers child processes, under Bundler too" do
    write("Gemfile", "")
    write("child.rb", "p :quiet")
    write("main.rb", "system('ruby', 'child.rb'); Bundler.with_unbundled_env { system('ruby', 'child.rb') }; p :quiet")

    expect(loudly("bundle", "exec", "ruby", "main.rb")).to have_attributes(out: ":loud\n" * 3, status: 0)
  end

  it "leaves files outside the folder alone" do
    write("app/main.rb", "require_relative '../other'; p :quiet")
    write("other.rb", "p :quiet")

    expect(ril("run", "-r", "loud.rb", "--under", "app", "ruby", "app/main.rb").out).to eq ":quiet\n:loud\n"
  end

  it "lives with a hook that is added later and never calls super" do
    write("a.rb", "p :quiet")
    write("main.rb", <<~RUBY)
      RubyVM::InstructionSequence.singleton_class.prepend(Module.new { def load_iseq(path) = (p File.basename(path); nil) })
      require "./a"
      require "English"
    RUBY

    expect(loudly("ruby", "main.rb").out).to eq %(:loud\n"English.rb"\n)
  end

  it "loads a file that cannot be rewritten as it is, with one warning" do
    write("broken.rb", <<~RUBY)
      class Broken < RIL::Rewriter
        def visit_literal(node) = node.value == 1 ? raise('no') : node
      end
    RUBY
    write("a.rb", "p 1")
    write("main.rb", "2.times { load 'a.rb' }")

    expect(ril("run", "-r", "broken.rb", "--", "ruby", "main.rb"))
      .to have_attributes(out: "1\n1\n", err: /\Aril: .*a.rb loads as it is: no \(RuntimeError\)\n\z/, status: 0)
  end

  %w[ril/nil_guard ril/selective_nil_guard].each do |guard|
    it "runs a program of several files under #{guard}" do
      FileUtils.cp_r("#{Programs::ROOT}/examples/samples/greeter/.", folder)
      write("main.rb", "#{File.read("#{folder}/main.rb")}none = ARGV[0]\nnone.first\np none.last")

      expect(ruby("main.rb").status).to eq 1
      expect(ril("run", "-r", guard, "--", "ruby", "main.rb"))
        .to have_attributes(out: "Hello, Ada!\nHello, !\nnil\n", status: 0)
    end
  end

  it "explains a missing rewriter and a missing command", :aggregate_failures do
    write("empty.rb", "")

    expect(ril("run", "-r", "empty.rb", "--", "true")).to have_attributes(err: /defines no subclass/, status: 2)
    expect(loudly("no such command")).to have_attributes(err: /no such command/, status: 2)
  end

  it "is also there from Ruby" do
    write("a.rb", "p :quiet")
    script = "require './loud'; loader = RIL::Loader.install(Loud.new); load 'a.rb'; loader.uninstall; load 'a.rb'"

    expect(ruby("-rril", "-e", script).out).to eq ":loud\n:quiet\n"
  end
end
