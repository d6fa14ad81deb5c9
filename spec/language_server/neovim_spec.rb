# frozen_string_literal: true

require_relative "../support/edited_app"

RSpec.describe "ril lsp in Neovim, with the settings that the manual gives" do
  include EditedApp

  before do
    page = File.read("#{Programs::ROOT}/docs/editors.md")
    command = [RbConfig.ruby, "#{Programs::ROOT}/exe/ril"].map(&:dump).join(", ")
    write("init.lua", page[/```lua\n(.*?)```/m, 1].sub(/"ril"(?=, "lsp")/) { command })
    save("Gemfile", "")
    save("cart.rb", "class Cart\n  def total = 1\n  def tax = 2\nend\n")
    save("main.rb", "cart = Cart.new\ncart.tax\nJar.first.shop\nOven.new.bake\n")
    save_app
    save(".ril.yml", "RIL/UnsafePath: { Enabled: true }\n")
    save("app/models/label.rb", "class Label\n  def self.text(name) = File.read(name)\nend\n")
    save("app/controllers/labels_controller.rb",
         "class LabelsController < ActionController::Base\n  def show = Label.text(params[:name])\nend\n")
  end

  # What the script has written down, a line each.
  def seen
    script = "#{Programs::FIXTURES}/neovim.lua"
    run("timeout", "60", "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "my café/main.rb",
        "-c", "luafile #{script}", env: { "XDG_CACHE_HOME" => folder, "XDG_STATE_HOME" => folder })
    File.readlines("#{folder}/seen.txt", chomp: true)
  end

  it "goes to methods, completes them, and shows offenses and flows" do
    expect(seen).to eq ["method: cart.rb:3", "association: jar.rb:2", "gem: oven.rb:2", "column: label",
                        "completion: total", "offense: RIL/Syntax", "flow: labels_controller.rb label.rb"]
  end
end
