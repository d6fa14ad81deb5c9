# frozen_string_literal: true

require_relative "editing"
require_relative "rails_apps"

# A small Rails application in the editor's folder. Two versions of the gem "oven" are installed, and one is locked.
module EditedApp
  def self.included(group) = group.include(Editing)

  def environment = super.merge("GEM_HOME" => "#{folder}/home")

  def save_app
    RailsApps::BASE.split(/^# file: (\S+)\n/).drop(1).each_slice(2) { |path, source| save(path, source.to_s) }
    save("app/models/jar.rb", "class Jar < ApplicationRecord\n  belongs_to :shop\nend\n")
    save("app/models/shop.rb", "class Shop < ApplicationRecord\nend\n")
    %w[1.0 2.0].each { |version| install_oven(version) }
    lock_oven("1.0")
  end

  def lock_oven(version) = save("Gemfile.lock", "GEM\n  specs:\n    oven (#{version})\n")

  private

  def install_oven(version)
    stub = "# -*- encoding: utf-8 -*-\n# stub: oven #{version} ruby lib\n"
    write("home/specifications/oven-#{version}.gemspec", stub)
    write("home/gems/oven-#{version}/lib/oven.rb", "class Oven\n  def bake = 1\nend\n")
  end
end
