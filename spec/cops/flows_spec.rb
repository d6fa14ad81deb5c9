# frozen_string_literal: true

require "json"
require_relative "../support/language_client"

RSpec.describe "the cops that cross methods" do
  cops = %w[SqlInjection CommandInjection UnescapedHtml OpenRedirect UnsafePath UnsafeReflection
            SideEffectInTransaction]

  def check(*options) = ril("check", "--deep", *options)

  def findings(run = check("--format", "json"))
    JSON.parse(run.out)["files"].flat_map do |file|
      file["offenses"].map { "#{file["path"]}:#{_1["location"]["line"]} #{_1["cop_name"].delete_prefix("RIL/")}" }
    end
  end

  def marks
    Dir.glob("**/*.{rb,erb}", base: folder).flat_map do |path|
      lines = File.readlines("#{folder}/#{path}").each.with_index(1)
      lines.filter_map { |text, number| text.match(/expect: (\w+)/) { "#{path}:#{number} #{_1[1]}" } }
    end
  end

  def controller(body, settings = "")
    write(".ril.yml", "gems: false\n#{settings}")
    write("app/controllers/tills_controller.rb", "class TillsController < ActionController::Base\n#{body}end\n")
  end

  %w[bakery harbour].product([true, false]).each do |app, gems|
    it "report the marked lines of #{app} and no others, #{gems ? "with" : "without"} gems" do
      FileUtils.cp_r("#{Programs::FIXTURES}/#{app}/.", folder)
      write(".ril.yml", "gems: #{gems}\n")
      found = findings(ril("check", "--only", cops.join(","), "--format", "json"))

      expect(found).to match_array(marks.select { cops.include?(_1.split.last) }).and be_any
    end
  end

  it "trust the translation of an HTML key in a view" do
    controller("def show = @name = params[:name]\n")
    write("app/views/tills/show.html.erb", <<~'ERB')
      <%= raw t("hello_html", name: @name) %>
      <%= raw t(:"greetings.html", name: @name) %>
      <%= raw translate(".#{rand(2)}_html", name: @name) %>
      <%= raw t("hello", name: @name) %> <%# expect: UnescapedHtml %>
      <%= raw I18n.t("hello_html", name: @name) %> <%# expect: UnescapedHtml %>
    ERB

    expect(findings).to match_array(marks).and have_attributes(size: 2)
  end

  %w[bakery harbour].each do |app|
    it "report the same lines when #{app} is a part of a large project" do
      FileUtils.cp_r("#{Programs::FIXTURES}/#{app}/.", folder)
      write("lib/ballast.rb", "class Ballast\n#{Array.new(2100) { "def m#{_1} = 1\n" }.join}end\n")
      found = findings(ril("check", "--only", cops.join(","), "--format", "json"))

      expect(found).to match_array(marks.select { cops.include?(_1.split.last) }).and be_any
    end
  end

  it "take more sources, sinks, sanitizers and side effects from the settings" do
    controller(<<~'RUBY', <<~YAML)
      def a = Warehouse.query(1, ENV["A"]) # expect: SqlInjection
      def b = Warehouse.query(params[:a], 1)
      def c = Order.where("a = #{escape_all(params[:a])}")
      def d = Order.transaction { Gateway.charge } # expect: SideEffectInTransaction
    RUBY
      RIL/SqlInjection: { Sources: [ENV], Sinks: { Warehouse.query: 1.. }, Sanitizers: [escape_all] }
      RIL/SideEffectInTransaction: { SideEffects: [Gateway.charge] }
    YAML

    expect(findings).to match_array marks
  end

  [3, "", "report#run", "Report#", "Report."].each do |matcher|
    it "name the setting #{matcher.inspect}, which is no matcher" do
      controller("def a = params\n", "RIL/UnsafePath: { Sources: [#{matcher.inspect}] }\n")

      expect(check).to have_attributes(err: include("Sources of RIL/UnsafePath takes names", "not #{matcher.inspect}"),
                                       status: 2)
    end
  end

  it "report what the others find when one of them fails" do
    controller(<<~RUBY, "RIL/UnsafePath: { Sources: [3] }\n")
      def a = system(params[:a]) # expect: CommandInjection
      def b = send(params[:b]) # expect: UnsafeReflection
    RUBY
    run = check("--format", "json")

    expect([findings(run), run.err.scan(/\w+ failed/)]).to eq [marks, ["UnsafePath failed"]]
  end

  it "leave alone a job that waits for the commit, and an effect behind many conditions" do
    controller(<<~RUBY)
      ActiveJob::Base.enqueue_after_transaction_commit = true
      def a = Order.transaction { SweepJob.perform_later }
      def b = Order.transaction { first }
      def c = Order.transaction { second } # expect: SideEffectInTransaction
      def first = (second if rare?)
      def second = (third if rare?)
      def third = (Notice.deliver_now if rare?)
    RUBY

    expect(findings).to match_array marks
  end

  it "take only a route for the fixed start of a redirect" do
    controller(<<~'RUBY')
      def a = redirect_to("#{tills_url}?back=#{params[:back]}")
      def b = redirect_to("#{back_url}?done=1") # expect: OpenRedirect
      def back_url = params[:back]
    RUBY

    expect(findings).to match_array marks
  end

  it "trust what follows the host of a redirect, a test of the host, and a signed message" do
    controller(<<~'RUBY')
      def a = redirect_to("#{ENV["URL"]}/tills/#{params[:id]}")
      def b = redirect_to("#{params[:url]}/tills/1") # expect: OpenRedirect
      def c = redirect_to("#{ENV["SCHEME"]}://#{params[:host]}/tills") # expect: OpenRedirect
      def d = redirect_to(File.join(root_url, params[:id]))
      def e = (redirect_to(params[:to]) if own?(params[:to]))
      def f = (redirect_to(params[:to]) if request.host == "shop.example") # expect: OpenRedirect
      def g = redirect_to(Rails.application.message_verifier(:to).verify(params[:token]))
      def own?(url) = URI.parse(url).host == request.host
    RUBY

    expect(findings).to match_array marks
  end

  it "trust a file name without slashes, and a test of the expanded path" do
    controller(<<~'RUBY')
      def a = send_file("tmp/#{params[:name].gsub(/[^\w.-]/, "_")}")
      def b = send_file("tmp/#{params[:name].tr("^a-z0-9", "_")}")
      def c = send_file("tmp/#{params[:name].delete("^a-z./")}") # expect: UnsafePath
      def d = (send_file(params[:name]) if params[:name].start_with?("tmp/")) # expect: UnsafePath
      def e
        path = File.expand_path(params[:name], "/srv")
        send_file(path) if path.start_with?("/srv/")
      end
    RUBY

    expect(findings).to match_array marks
  end

  it "know which element of a longer list is the command" do
    controller(<<~RUBY)
      def a = system(*(%w[ls --] + [params[:name]]))
      def b = system(*%w[ls --].concat([params[:name]]))
      def c = system(*([params[:name]] + %w[--help])) # expect: CommandInjection
      def d = system(*([] + [params[:name]])) # expect: CommandInjection
      def e = system((%w[ls] + [params[:name]]).join(" ")) # expect: CommandInjection
    RUBY

    expect(findings).to match_array marks
  end

  it "know the rarer sinks and sources of Rails" do
    controller(<<~'RUBY')
      def a = ActiveRecord::Base.connection.update("UPDATE tills SET a = #{params[:a]}") # expect: SqlInjection
      def b = Till.exists?(["a = #{params[:a]}"]) # expect: SqlInjection
      def c = Till.exists?(params[:id]) && Till.exists?(["a = ?", params[:a]])
      def d = authenticate_with_http_token { |token| Till.where("a = '#{token}'") } # expect: SqlInjection
      def e = helpers.javascript_tag("go('#{params[:a]}')") # expect: UnescapedHtml
      def f = helpers.javascript_tag("go('#{helpers.j(params[:a])}')")
      def g = helpers.simple_format(params[:a], {}, sanitize: false) # expect: UnescapedHtml
      def h = helpers.simple_format(params[:a])
    RUBY

    expect(findings).to match_array marks
  end

  it "follow the blocks of callbacks, and those of a method that opens a transaction" do
    controller(<<~RUBY)
      def a = Memo.transaction { Memo.create! } # expect: SideEffectInTransaction
      def b = Card.transaction { Card.create! } # expect: SideEffectInTransaction
      def c = Note.transaction { Note.create! }
      def d = atomically { SweepJob.perform_later } # expect: SideEffectInTransaction
      def e = locked { SweepJob.perform_later } # expect: SideEffectInTransaction
      def f = afterwards { SweepJob.perform_later }
      def atomically = Memo.transaction { yield }
      def locked(&work) = Memo.transaction(&work)
      def afterwards = Memo.transaction { 1 } && yield
    RUBY
    write("app/models/memo.rb", <<~RUBY)
      class Memo < ActiveRecord::Base; after_create { SweepJob.perform_later }; end
      class Card < ActiveRecord::Base; after_save -> { tell }; def tell = SweepJob.perform_later; end
      class Note < ActiveRecord::Base; after_save { save! }; after_commit { SweepJob.perform_later }; end
    RUBY

    expect(findings).to match_array marks
  end

  it "leave room for the methods of a module of Rails that is not installed" do
    controller("")
    write("app/presenters/row.rb", <<~RUBY)
      class Row
        include ActionView::Helpers::TagHelper
        def to_html = content_tag(:tr)
      end
      class Cell
        def to_html = content_tag(:td) # expect: UndefinedMethod
      end
    RUBY

    expect(findings).to match_array(marks).and be_one
  end

  it "give way to a custom cop of the same name" do
    controller("def a = Order.where(params[:a])\n", "require: ./own.rb\nRIL/SqlInjection: { Enabled: true, Own: 1 }\n")
    write("own.rb", "class SqlInjection < RIL::Cop\n  def on_def(node) = add_offense(node, message: 'own')\nend\n")

    expect(check("app").out.scan(%r{RIL/SqlInjection: (.*)})).to eq [["own"]]
  end

  describe "the path of an offense" do
    before do
      controller("  def show\n    Till.open(params[:name])\n  end\n", "RIL/UnsafePath: { Enabled: true }\n")
      write("app/till.rb", "class Till\n  def self.open(name)\n    File.read(name)\n  end\nend\n")
    end

    let(:steps) { [["app/controllers/tills_controller.rb", 3], ["app/till.rb", 2], ["app/till.rb", 3]] }

    it "is shown as text" do
      expect(check.out).to include "1. app/controllers/tills_controller.rb:3:15: params\n  2. app/till.rb:2:17: name\n"
    end

    it "is in JSON" do
      offense, = JSON.parse(check("--format", "json").out)["files"].flat_map { _1["offenses"] }

      expect(offense["path"].map { [_1["path"], _1["location"]["line"]] }).to eq steps
    end

    it "is a code flow in SARIF" do
      flow = JSON.parse(check("--format", "sarif").out).dig("runs", 0, "results", 0, "codeFlows", 0, "threadFlows", 0)
      places = flow["locations"].map { _1.dig("location", "physicalLocation") }

      expect(places.map { [_1.dig("artifactLocation", "uri"), _1.dig("region", "startLine")] }).to eq steps
    end

    it "is related information in the editor" do
      client = LanguageClient.new(folder)
      client.start("file://#{folder}")
      document = { uri: "file://#{folder}/app/till.rb", version: 1, text: File.read("#{folder}/app/till.rb") }
      client.notify("textDocument/didOpen", textDocument: document)
      related = client.await { _1.dig(:params, :diagnostics)&.any? }.dig(:params, :diagnostics, 0, :relatedInformation)

      expect(related.map { [_1.dig(:location, :uri), _1.dig(:location, :range, :start, :line) + 1] })
        .to eq(steps.map { |path, line| ["file://#{folder}/#{path}", line] })
    ensure
      client&.stop
    end

    it "is hidden by a baseline, and by a comment at the sink" do
      statuses = [check.status, check("--write-baseline").then { check.status }]
      File.delete("#{folder}/.ril-baseline.json")
      write("app/till.rb", File.read("#{folder}/app/till.rb").sub(/read.*/) { "#{_1} # ril:disable RIL/UnsafePath" })

      expect([*statuses, check.status]).to eq [1, 0, 0]
    end
  end
end
