# frozen_string_literal: true

require_relative "../support/edited_app"

RSpec.describe "ril lsp in a Rails application" do
  include EditedApp

  let(:watched) do
    start(workspace: { didChangeWatchedFiles: { dynamicRegistration: true } })
    request = client.await { |message| message[:method] == "client/registerCapability" }
    client.post(id: request[:id], result: nil)
    request.dig(:params, :registrations, 0, :registerOptions, :watchers).map { |watcher| watcher[:globPattern] }
  end

  before { save_app }

  # The answers of the block before and after the file is written. As an editor would, it tells the server only of a
  # file that it was asked to watch.
  def around_change(name, text, change)
    is_watched = watched.any? { |pattern| File.fnmatch?(pattern, name, File::FNM_PATHNAME | File::FNM_EXTGLOB) }
    show(text)
    before = yield
    change.call
    client.notify("workspace/didChangeWatchedFiles", changes: [{ uri: uri(name), type: 2 }]) if is_watched
    [before, yield]
  end

  def labels(line, character) = at("completion", line, character).map { |item| item[:label] }

  it "picks up another version of a gem" do
    versions = around_change("Gemfile.lock", "Oven.new.bake\n", -> { lock_oven("2.0") }) do
      at("definition", 0, 10).map { |place| place[:uri][/oven-[\d.]+/] }
    end

    expect(versions).to eq [%w[oven-1.0], %w[oven-2.0]]
  end

  it "picks up a renamed column" do
    schema = File.read("#{folder}/my café/db/schema.rb")
    columns = around_change("db/schema.rb", "Jar.new.la\n", -> { save("db/schema.rb", schema.sub("label", "lace")) }) do
      labels(0, 10) & %w[label lace]
    end

    expect(columns).to eq [%w[label], %w[lace]]
  end

  it "picks up a renamed column of a schema in SQL" do
    FileUtils.rm("#{folder}/my café/db/schema.rb")
    define_jars = ->(column) { save("db/structure.sql", "CREATE TABLE jars (#{column} text);\n") }
    define_jars.call("label")
    columns = around_change("db/structure.sql", "Jar.new.la\n", -> { define_jars.call("lace") }) do
      labels(0, 10) & %w[label lace]
    end

    expect(columns).to eq [%w[label], %w[lace]]
  end

  it "picks up another route" do
    route = ->(name) { save("config/routes.rb", "Rails.application.routes.draw do\n  resources :#{name}\nend\n") }
    route.call("jars")
    controller = "class JarsController < ActionController::Base\n  def index = new_\nend\n"
    helpers = around_change("config/routes.rb", controller, -> { route.call("lids") }) do
      labels(1, 18) & %w[new_jar_path new_lid_path]
    end

    expect(helpers).to eq [%w[new_jar_path], %w[new_lid_path]]
  end
end
