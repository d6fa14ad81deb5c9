# frozen_string_literal: true

require_relative "../support/marked_app"

RSpec.describe "a whole Rails application" do
  # In its own place, the fixture is excluded by this project's settings.
  before { FileUtils.cp_r("#{Programs::ROOT}/spec/fixtures/bakery/.", folder) }

  # A `# type:` mark lists the classes that a run has seen, apart from NilClass.
  def seen_on(line) = line.mark(:type).split(" | ").sort

  def marked_types(app) = app.marked(:type).to_h { |line| [line.to_s, seen_on(line)] }

  # An incomplete type may also hold guesses.
  def types_in(app)
    app.marked(:type).to_h do |line|
      type = app.type_on(line)
      classes = type.classes.sort - ["NilClass"]
      [line.to_s, type.complete? ? classes : classes & seen_on(line)]
    end
  end

  def add(name, source) = app.project.update(write(name, source))

  context "with Rails installed" do
    let(:app) { MarkedApp.new(folder, gems: true) }

    # The fixture locks Debian 12's Rails. Elsewhere its copy takes the Rails that is installed.
    before do
      next if RIL::Project.new([folder]).missing_gems.empty?

      write("Gemfile", File.read("#{folder}/Gemfile").gsub(/, "~> .*"/, ""))
      File.delete("#{folder}/Gemfile.lock")
      system("bundle", "lock", "--local", chdir: folder, out: File::NULL, exception: true)
    end

    it("has the types that a run has") { expect(types_in(app)).to eq(marked_types(app)).and be_any }

    it("leads to each definition") { expect(app.answers(:go)).to eq(app.marks(:go)).and be_any }

    # Rails computes these names, so its source does not spell them.
    it "has no finding for a method that only a run would show" do
      add("app/controllers/tills_controller.rb", <<~RUBY)
        class TillsController < ApplicationController
          after_action :show
          prepend_around_action :show
          def show = [Order.new.autosave_associated_records_for_buyer, new_polymorphic_path(Order), Order.new.to_gid]
          def edit = OrderMailer.smtp_settings
          def index = bake_everything # expect: UndefinedMethod
        end
      RUBY

      expect(app.findings.grep(/tills/)).to eq ["controllers/tills_controller.rb:6 UndefinedMethod"]
    end

    it "takes no call in the block of a filter for a macro, and knows the actions of a mailer" do
      add("app/controllers/tills_controller.rb", <<~RUBY)
        class TillsController < ApplicationController
          before_action { head :ok unless params[:open] }
          def index = bake_everything
          def show = OrderMailer.bake_everything
        end
      RUBY

      expect(app.findings.grep(/tills/).map { _1[/:(\d+)/, 1] }).to eq %w[3 4]
    end

    it "reports no helper as undefined once the names of some are computed" do
      add("app/views/orders/edit.html.erb", "<%= bake_everything(1) %>\n")
      before = app.findings.grep(/edit/)
      add("app/controllers/tills_controller.rb", <<~RUBY)
        class TillsController < ApplicationController
          helper_method(*ENV.keys)
        end
      RUBY

      expect([before.size, app.findings.grep(/edit/).size]).to eq [1, 0]
    end

    it("has its wrong calls reported, and no others") do
      expect(app.findings).to eq(app.expected_findings).and be_any
    end
  end

  context "without any gem" do
    let(:app) { MarkedApp.new(folder, gems: false) }

    it("has the same types") { expect(types_in(app)).to eq(marked_types(app)).and be_any }

    it("leads to each definition") { expect(app.answers(:go)).to eq(app.marks(:go)).and be_any }

    it "has most of its wrong calls reported, and no others" do
      expect(app.expected_findings).to include(*app.findings)
      expect(app.findings.size).to be > app.expected_findings.size / 2
    end
  end
end
