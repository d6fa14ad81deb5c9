# frozen_string_literal: true

RSpec.describe RIL::Profile do
  def record(path, *options) = ril("profile", *options, "--", RbConfig.ruby, path)

  let(:file) { "#{folder}/.ril-profile.json" }
  let(:profile) { described_class.load(file) }

  describe "of every kind of dynamic call" do
    let!(:path) { write("dynamic.rb", File.read("#{Programs::FIXTURES}/evidence/dynamic.rb")) }
    let!(:recorded) { record(path) }

    def place_of(text) = File.read(path).partition(text).first.then { [path, _1.count("\n") + 1, _1[/.*\z/].size] }

    it "changes no behaviour, neither when it is recorded nor when it is applied" do
      expect(recorded).to eq(ruby(path)).and have_attributes(err: "", status: 0)
      expanded = ril("lower", path, "--profile", file)
      expect(ruby(write("expanded.rb", expanded.out))).to eq recorded
      expect(expanded.out).to include("o.run", "def fast", "attr_accessor(:left)", "const_get(:LIMIT)", "object.run",
                                      "attr_reader(:top, :bottom)", 'define_method("active?")',
                                      ":method_missing, :find_tea", "def port!")
    end

    it "lists what each site was given" do
      seen = profile.sites.group_by(&:call).transform_values { _1.flat_map(&:seen).flatten }

      expect(seen).to include("const_get" => [:LIMIT], "instance_variable_set" => [:@top], "public_send" => [:step],
                              "define_method" => %w[active? inactive?], "method_missing" => %i[send find_tea lost])
    end

    it "lets inference see through them" do
      project = RIL::Project.new([path], profile:)
      types = ["invoke(runner", "setting(:", "active?,", "found ="].map { project.type_at(*place_of(_1)).classes }

      expect(types).to match [%w[Array Symbol], ["Integer"], include("Symbol"), ["Float"]]
    end

    it "is set aside for a file that has changed" do
      File.write(path, "\n", mode: "a")

      expect(ril("lower", path, "--profile", file))
        .to have_attributes(out: ril("lower", path).out, err: /dynamic.rb has changed since it was profiled/, status: 0)
    end
  end

  it "lets the nil guard protect a call that eval makes" do
    path = write("main.rb", "def invoke(o, m) = eval(\"o.\#{m}()\")\np invoke(ARGV[0] ? nil : 1, 'succ')\n")
    record(path)
    guarded = [profile.apply(RIL.parse_file(path)), RIL.parse_file(path)].map { RIL::NilGuard.new.rewrite(_1).to_ruby }

    expect(guarded.map { ruby(write("guarded.rb", _1), "none").out }).to eq ["nil\n", ""]
  end

  it "gives cops the code that was evaluated" do
    record(write("main.rb", "def nap(how) = eval(\"\#{how} 0\")\nnap('sleep')\n"))
    write("cop.rb", "class Nap < RIL::Cop; def on_call(it) = it.name == :sleep && add_offense(it, message: 'No.'); end")

    expect(ril("check", "main.rb", "-r", "cop.rb", "--profile", file).out).to include "main.rb:1:16: W: RIL/Nap: No."
  end

  it "knows the files that were really loaded" do
    write("plugins/tea.rb", "")
    record(entry = write("main.rb", '%w[tea].each { require_relative "plugins/#{_1}" }'))

    expect(profile.paths).to eq %w[main.rb plugins/tea.rb]
    expect(RIL::Project.from_entry(entry, profile: file).paths).to eq [entry, "#{folder}/plugins/tea.rb"]
  end

  it "records the arguments of an intercepted method" do
    write("watch.rb", "intercept_args(File, :open) { |*args| args[0].to_s }")
    main = write("main.rb", "\n%w[main.rb watch.rb].each { p File.open(_1, mode: 'r', &:getc) }")
    result = record(main, "-r", "watch.rb")

    expect(result.out).to eq %("\\n"\n"i"\n)
    expect(profile.sites.map(&:to_a)).to eq [["main.rb", 2, nil, "File.open", [["main.rb"], ["watch.rb"]]]]
  end
end
