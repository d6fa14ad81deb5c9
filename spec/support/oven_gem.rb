# frozen_string_literal: true

require_relative "gem_homes"

# One installed gem, oven 1.0, and ways to ask a project in project/ that stands on it.
RSpec.shared_context "with the oven gem" do
  include_context "with fake gem homes"

  before do
    signatures = Internal::Layout.core_signatures
    allow(Internal::Layout).to receive(:core_signatures).and_return(signatures)
    install_gem("oven", "1.0", "lib/oven.rb" => <<~OVEN, "lib/oven/tray.rb" => <<~TRAY, "lib/oven/rack.rb" => <<~RACK)
      raise "a gem was run"
      require_relative "oven/tray"
      class String
        def toasted = 1.5
      end
      class Oven
        autoload :Rack, "oven/rack"
        def self.setup(&block) = Dial.new.instance_eval(&block)
        def tray = Tray.new
        def bake(minutes) = yield(tray, minutes)
        def run = preheat(180)
        class Dial
          def turn = :on
        end
      end
    OVEN
      class Oven
        class Tray
          def weight = 450
          def grease = self
        end
      end
    TRAY
      class Oven::Rack
        def weight = 2.5
        def slide = :out
      end
    RACK
  end

  def install_gem(name, version, files)
    install(name, version, files.keys)
    files.each { |path, text| write("home/gems/#{name}-#{version}/#{path}", text) }
  end

  def main = "#{folder}/project/main.rb"

  def project_of(source, **options)
    write("project/main.rb", source)
    RIL::Project.new(["#{folder}/project"], **options)
  end

  # The last call of that name in main.rb.
  def call_named(project, name)
    project.program(main).root.descendants.grep(RIL::Call).reverse.find { _1.name == name }
  end

  def place_of(project, name) = call_named(project, name).name_location.then { [main, _1.line, _1.column] }

  # As both engines give it.
  def type_named(project, name)
    types = [project.type_at(*place_of(project, name)), project.type_of(call_named(project, name))]
    types.map(&:to_s).uniq.join(" or ")
  end

  def definitions_named(project, name)
    project.definitions_at(*place_of(project, name)).map { "#{File.basename(_1.path)}:#{_1.line}" }
  end

  def messages(source, **options)
    project = project_of(source, **options)
    cops = [RIL::Cops::UndefinedMethod, RIL::Cops::WrongArguments]
    cops.flat_map { |cop| cop.new.investigate(project.program(main)) { project } }.sort_by(&:line).map(&:message)
  end
end
