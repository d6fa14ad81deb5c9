# frozen_string_literal: true

require "json"

RSpec.describe "ril within other tools" do
  before do
    write("cops/no_sleep.rb", <<~RUBY)
      class NoSleep < RIL::Cop
        MSG = "Do not sleep."
        def on_call(node) = (add_offense(node) { _1.replace(node.name_location, cop_config["With"]) } if node.name == :sleep)
      end
    RUBY
    write("lib/a.rb", "é = 1\r\nx = f\r\nsleep é\r\ny = 1 # rubocop:disable RIL/DeadStore\r\nz = 1 # ril:disable\r\n")
  end

  describe "RuboCop" do
    def configure(*more)
      write(".rubocop.yml", <<~YAML)
        require: [ril/rubocop, ./cops/no_sleep.rb, #{more.join(", ")}]
        AllCops: { NewCops: disable, SuggestExtensions: false, TargetRubyVersion: 3.1 }
        RIL/NoSleep: { With: rest, Severity: error }
      YAML
    end

    def rubocop(*arguments) = ruby("-S", "rubocop", "--cache-root", "cache", *arguments, "lib")

    def offenses(*arguments)
      files = JSON.parse(rubocop("--format", "json", *arguments).out)["files"]
      found = files.flat_map { _1["offenses"] }
      found.map { [_1["cop_name"], _1["severity"], *_1["location"].values_at("line", "length")] }
    end

    it "runs built-in and custom cops, also in parallel" do
      configure
      write("lib/b.rb", "return\nf\n")

      expect(offenses("--only", "RIL", "--except", "RIL/UndefinedMethod", "--parallel"))
        .to eq [["RIL/DeadStore", "warning", 2, 1], ["RIL/NoSleep", "error", 3, 7],
                ["RIL/UnreachableCode", "warning", 2, 1]]
    end

    it "corrects" do
      configure
      rubocop("--only", "RIL", "-a")

      expect(File.read("#{folder}/lib/a.rb").lines(chomp: true).first(3)).to eq ["é = 1", "f", "rest é"]
    end

    it "lowers each file once, and gives an ordinary cop the facts of its node" do
      write("cops/plain.rb", <<~RUBY)
        RIL.singleton_class.prepend(Module.new { def parse(...) = super.tap { warn "lowered" } })
        module RuboCop::Cop::Lint
          class Live < RuboCop::Cop::Base
            def on_lvasgn(node) = add_offense(node, message: "\#{ril_scope(node).name} \#{ril_scope(node).liveness.after(ril_node(node)).to_a}")
            def on_send(node) = add_offense(node, message: ril_node(node).is_a?(RIL::Call).to_s)
          end
        end
      RUBY
      configure("./cops/plain.rb")
      write("lib/a.rb", "def m\n  a = f\n  a\nend\n")

      expect(rubocop("--only", "RIL,Lint/Live"))
        .to have_attributes(out: include("Live: Object#m [:a]", "Live: true"), err: "lowered\n")
    end

    it "finds a plugin through the gemspec" do
      write("lint_roller.rb", <<~RUBY)
        module LintRoller
          Plugin = Class.new
          About = Struct.new(:name, :version, :homepage, :description, keyword_init: true)
          Rules = Struct.new(:type, :config_format, :value, :error, keyword_init: true)
        end
      RUBY
      plugin = Gem::Specification.load("#{Programs::ROOT}/ril.gemspec").metadata.fetch("default_lint_roller_plugin")

      expect(ruby("-I.", "-rril", "-e", <<~RUBY).out).to eq "ril\ntrue\n[true, false]\n"
        plugin = #{plugin}.new
        puts plugin.about.name, plugin.supported?(Struct.new(:engine).new(:rubocop))
        rules = plugin.rules(nil)
        config = RuboCop::ConfigLoader.load_file(rules.value)
        p %w[RIL/DeadStore RIL/UndefinedMethod].map { config.for_cop(_1)["Enabled"] }
      RUBY
    end
  end

  describe "Rake" do
    before do
      write("Rakefile", <<~RUBY)
        require "ril/rake_task"
        RIL::RakeTask.new(&->(*given) { given.first.patterns = ["lib/*.rb"] })
        RIL::RakeTask.new(:lenient, :format) do |task, arguments|
          task.requires << "cops/no_sleep.rb"
          task.formatters = [arguments[:format]]
          task.options = %w[--only NoSleep]
          task.fail_on_error = false
        end
      RUBY
    end

    def rake(*arguments) = ruby("-S", "rake", *arguments)

    it "fails on an offense, until it is corrected" do
      expect(%w[ril ril:autocorrect ril].map { rake(_1).status }).to eq [1, 0, 0]
    end

    it "takes settings and arguments" do
      expect(rake("lenient[github]")).to have_attributes(out: %r{^::warning .*RIL/NoSleep}, status: 0)
    end

    it "describes its tasks" do
      expect(rake("-T").out).to include("rake ril ", "rake ril:autocorrect ")
    end
  end
end
