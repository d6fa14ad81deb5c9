# frozen_string_literal: true

RSpec.describe "a program under ril" do
  { "trace" => [], "profile" => [], "run" => %w[-r ril/selective_nil_guard] }.each do |command, options|
    describe command do
      define_method(:wrapped) { |*words| ril(command, *options, "--", *words) }

      it "has no gem active, and no library loaded, that it would not have alone" do
        write("a.rb", "def a(name) = name.send(:to_s)")
        write("main.rb", <<~RUBY)
          require "./a"
          a(1)
          puts Gem.loaded_specs.keys, $LOADED_FEATURES.grep_v(%r{/ril[/.]})
        RUBY

        expect(wrapped("ruby", "main.rb")).to eq ruby("main.rb")
      end

      it "runs a tool whose Gemfile pins another version of a default gem" do
        write("set/set.gemspec", <<~RUBY)
          require_relative "version"
          Gem::Specification.new("set", SET_VERSION) { _1.summary = _1.author = "a" }
        RUBY
        write("set/version.rb", "SET_VERSION = '99.0'")
        write("set/lib/set.rb", "load File.join(RbConfig::CONFIG['rubylibdir'], 'set.rb')")
        tool = write("tool", "#!/usr/bin/env ruby\nrequire 'set'\nputs Gem.loaded_specs['set'].version")
        File.chmod(0o755, tool)
        write("Gemfile", "gem 'set', path: 'set'")

        expect(wrapped("bundle", "exec", "./tool")).to have_attributes(out: "99.0\n", status: 0)
      end

      it "finds only its own variables in local_variables" do
        write("main.rb", <<~RUBY)
          def names(a, b = a.succ.succ)
            __t1 = __1_own = [a.to_s.size].each { |c| p local_variables.sort, c.succ.succ }
            p binding.local_variables.sort, Kernel.local_variables.sort, send(:local_variables).sort
            local_variables
          end
          def (other = Object.new).local_variables = :own
          p names(1).sort, other.local_variables, local_variables, defined?(local_variables)
        RUBY

        expect(wrapped("ruby", "main.rb")).to eq(ruby("main.rb")).and have_attributes(status: 0)
      end

      it "gets the same report from SimpleCov" do
        write("lib/cart.rb", "def total(a)\n  return 0 unless a\n\n  a.abs.succ\nend\n\ndef unused\n  puts 1\nend\n")
        write("main.rb", <<~RUBY)
          require "simplecov"
          SimpleCov.start { command_name "cart"; minimum_coverage 80 }
          require "./lib/cart"
          total(1)
        RUBY

        expect(wrapped("ruby", "main.rb")).to have_attributes(out: %r{4 / 5 LOC \(80.0%\)}, err: "", status: 0)
      end
    end
  end

  it "still has Set after requiring ril" do
    expect(ruby("-w", "-rril", "-e", "p [1].to_set { _1 + 1 }, [1].to_set, Set[3]"))
      .to have_attributes(out: "#<Set: {2}>\n#<Set: {1}>\n#<Set: {3}>\n", err: "")
  end

  describe "with Coverage" do
    before do
      write("cart.rb", <<~RUBY)
        puts "loaded"
        class Cart
          def total(prices)
            prices.sum do |price|
              next 0 if price.nil?

              format("%d",
                     price.abs).to_i
            end
          end

          define_method(:size) { 1.succ.succ }
          def unused = puts(1)
        end
        # The end.
        __END__
        data
      RUBY
    end

    def measure(start, report = "Coverage.result")
      write("main.rb", <<~RUBY)
        require "coverage"
        #{start}
        require "./cart"
        Cart.new.total([1, nil, 2]); Cart.new.size
        figures = #{report}.fetch(File.realpath("cart.rb"))
        p figures.is_a?(Hash) ? figures.transform_values { _1.is_a?(Hash) ? _1.sort_by(&:inspect) : _1 } : figures
      RUBY
      ril("trace", "--", RbConfig.ruby, "main.rb")
    end

    ["Coverage.start", "Coverage.start(lines: true, methods: true)", "Coverage.start(oneshot_lines: true)",
     "Coverage.setup(lines: true); require './cart'; Coverage.resume",
     "Coverage.start; TracePoint.new(:class) { require './cart' }.enable { class Other; end }"].each do |start|
      it "gets the figures of its source after `#{start}`, and is traced" do
        expect(measure(start)).to eq(ruby("main.rb")).and have_attributes(status: 0)
        expect(RIL::Contracts.load("#{folder}/.ril-contracts.json").names).to include "Cart#size"
      end
    end

    it "is told once that branches are not measured" do
      result = measure("Coverage.start(:all)", "Coverage.peek_result.then { Coverage.peek_result }")

      expect(result.out).to include(":branches=>[]", ":lines=>[1, 1, 1, 1, 3,")
      expect(result.err).to match(/\Aril: Coverage cannot measure the branches of rewritten files.*\n\z/)
    end

    it "is told when Ruby does not read the rewritten text" do
      unreachable = "File.prepend(Module.new { def path = '' })"
      write("main.rb", "require 'coverage'; Coverage.start; #{unreachable}; require './cart'; p Coverage.result")

      expect(ril("trace", "--", RbConfig.ruby, "main.rb"))
        .to have_attributes(out: "loaded\n{}\n", err: /\Aril: Coverage cannot measure rewritten files.*\n\z/, status: 0)
    end
  end
end
